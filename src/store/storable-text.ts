import { toPointer } from '../shapes/pointer.js';
import { Problem } from '../shapes/problem.js';
import type { Input } from '../versions/edition.js';

// With the u flag a whole pair is one character, so only lone halves match. PostgreSQL refuses NUL, libsql cuts the
// text off at it, and both drivers replace a lone half.
const unstorable = /[\0\p{Surrogate}]/u;
const detail = 'Text cannot be stored with a NUL character (U+0000) or half of a surrogate pair. Remove it.';
const maxPointers = 100;

/** The refused text stays out of the problem's own members, and so out of the log. */
const refusedTexts = new WeakMap<object, string>();

/** Refuses parameters that the database would change or choke on. */
export function assertStorable(parameters: readonly unknown[]): void {
  for (const value of parameters) {
    if (Array.isArray(value)) assertStorable(value);
    if (typeof value === 'string' && unstorable.test(value)) throw unstorableText(value);
  }
}

/** The refusal. Without the text, as when PostgreSQL finds it inside `jsonb`, all such text in the payload is blamed. */
export function unstorableText(text = ''): Problem {
  const problem = new Problem({ status: 400, code: 'validation_failed', detail });
  refusedTexts.set(problem, text);
  return problem;
}

/** If `error` is the refusal above, adds where the caller sent that text. Other errors pass unchanged. */
export function pointAtUnstorable(error: unknown, sent: () => Input): unknown {
  const refused = error instanceof Problem ? refusedTexts.get(error) : undefined;
  if (refused === undefined) return error;
  const { path, body, query = {} } = sent();
  const queried = Object.fromEntries(Object.entries(query).map(([name, values]) => [name, values.join()]));
  const found = [path, body, queried].flatMap((part) => pointersTo(refused, part, ''));
  const pointers = found.length > 0 ? [...new Set(found)].slice(0, maxPointers) : [''];
  const errors = pointers.map((pointer) => ({ pointer, code: 'unstorable_text' }));
  return new Problem({ status: 400, code: 'validation_failed', detail, errors });
}

function pointersTo(refused: string, value: unknown, at: string): string[] {
  // A converter or handler may have split the text that was sent, or joined it to more.
  if (typeof value === 'string') {
    return unstorable.test(value) && (value.includes(refused) || refused.includes(value)) ? [at] : [];
  }
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => pointersTo(refused, item, at + toPointer([key])));
}
