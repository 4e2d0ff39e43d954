import { compareOperations } from './compare-operations.js';
import { Comparison, type Both } from './comparison.js';
import type { Difference } from './difference.js';
import { OpenApiDocument } from './openapi-document.js';

/**
 * How two OpenAPI 3.0 or 3.1 documents differ in what travels between caller and server. A difference is breaking if
 * a request that was valid is refused now, a response that is valid now was not, or an operation or success status is
 * gone. Anything that is not such a document is a `ProjectError`, which calls it by its entry in `names`.
 */
export function diffDocuments(
  old: unknown,
  next: unknown,
  names: Both<string> = { old: 'The old document', next: 'The new document' },
): Difference[] {
  const comparison = new Comparison({
    old: new OpenApiDocument(old, names.old),
    next: new OpenApiDocument(next, names.next),
  });
  compareOperations(comparison);
  return comparison.differences;
}
