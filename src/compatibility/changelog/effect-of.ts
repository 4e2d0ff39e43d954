import type { Field, Side } from '../../shapes/shape.js';
import { diffDocuments } from '../diff/diff-documents.js';
import { ComponentTable } from '../openapi/component-table.js';

export type Effect = 'none' | 'compatible' | 'breaking';

/** What it does to a caller that some fields give way to others: the verdict of `keelson diff` on these alone. */
export function effectOf(from: readonly Field[], to: readonly Field[], side: Side, rejectsUnknown: boolean): Effect {
  const [old, next] = [from, to].map((fields): unknown => {
    const components = new ComponentTable(rejectsUnknown);
    const body = { content: { 'application/json': { schema: components.object(fields, side) } } };
    const post = side === 'request' ? { requestBody: body } : { responses: { 200: body } };
    const document = { openapi: '3.1.0', paths: { '/': { post } }, components: { schemas: components.finish([]) } };
    return JSON.parse(JSON.stringify(document));
  });
  const differences = diffDocuments(old, next);
  if (differences.some(({ breaking }) => breaking)) return 'breaking';
  return differences.length > 0 ? 'compatible' : 'none';
}
