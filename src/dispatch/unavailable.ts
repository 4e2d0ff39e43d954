import { Problem } from '../shapes/problem.js';

/** A refusal that a retry may get past. */
export function unavailable(detail: string, cause?: unknown): Problem {
  return new Problem({ status: 503, code: 'unavailable', detail, headers: { 'Retry-After': '1' }, cause });
}

export function notStarted(cause: unknown): Problem {
  return unavailable('The api could not start; its log has the cause. Try again shortly.', cause);
}
