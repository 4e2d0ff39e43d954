import { Problem } from '../../shapes/problem.js';

const maxLength = 255;
// The draft's form is a structured-field string (RFC 8941); most clients send the key bare.
const quoted = /^"((?:[ !#-[\]-~]|\\["\\])*)"$/;
const bare = /^[!#-~]+$/;

/** The key in an `Idempotency-Key` header. `"abc"` and `abc` are the same key. */
export function readKey(header: string): string {
  const value = header.trim();
  const key = bare.test(value) ? value : quoted.exec(value)?.[1]?.replace(/\\(.)/g, '$1');
  if (key !== undefined && key !== '' && key.length <= maxLength) return key;
  throw new Problem({
    status: 400,
    code: 'invalid_idempotency_key',
    detail: `Send one Idempotency-Key of 1 to ${maxLength} printable ASCII characters, such as a UUID. Put it in double quotes if it has spaces.`,
  });
}
