import { Problem } from '../shapes/problem.js';

/** What a caller gets while the database is away or too busy. The cause goes to the log alone. */
export function unavailable(cause: unknown): Problem {
  return new Problem({
    status: 503,
    code: 'unavailable',
    detail: 'The database is not answering. Try again in a moment.',
    headers: { 'Retry-After': '1' },
    cause,
  });
}
