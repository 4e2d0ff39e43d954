import type { Limits } from '../dispatch/limits.js';
import { Problem, type FieldError } from '../shapes/problem.js';
import type { Json } from './parse-json.js';

const detail = 'This number is too large or too small to be read exactly. Send it as a string, or round it.';

/** The value, unless it holds a number that would be misread. Its depth must have been checked. */
export function payloadOf({ value, exact }: Json, limits: Limits): unknown {
  if (exact) return value;
  const errors: FieldError[] = [];
  const visit = (item: unknown, pointer: string): void => {
    if (errors.length >= limits.errors) return;
    if (typeof item === 'number' && !Number.isFinite(item)) errors.push({ pointer, code: 'inexact_number', detail });
    if (typeof item !== 'object' || item === null) return;
    for (const [key, child] of Object.entries(item)) {
      visit(child, `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`);
    }
  };
  visit(value, '');
  if (errors[0] === undefined) return value;
  throw new Problem({ status: 400, code: 'validation_failed', detail: `${errors[0].pointer}: ${detail}`, errors });
}
