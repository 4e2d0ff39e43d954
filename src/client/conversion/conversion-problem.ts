import { Problem } from '../../shapes/problem.js';
import type { ConversionError } from '../../versions/conversion/conversion-error.js';

/** A change that cannot be run the client's way round. `pointer` is in the newest names. */
export function conversionProblem(
  error: ConversionError,
  about: { readonly lead: string; readonly pointer: string; readonly version: string; readonly cause: unknown },
): Problem {
  const { lead, pointer, version, cause } = about;
  const reason = error.message.replace('\n ', '');
  return new Problem({
    ...(error.kind === 'gap' ? { status: 501, code: 'conversion_gap' } : { status: 500, code: 'conversion_failed' }),
    detail: `${lead}${pointer && ` at ${pointer}`}. ${reason}`,
    errors: [{ pointer, detail: reason }],
    extensions: { version },
    cause,
  });
}
