import { unavailable } from '../dispatch/unavailable.js';
import type { Problem } from '../shapes/problem.js';

/** What a caller gets while the database is away or too busy. The cause goes to the log alone. */
export function databaseDown(cause: unknown): Problem {
  return unavailable('The database is not answering. Try again in a moment.', cause);
}
