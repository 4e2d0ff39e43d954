import { Problem } from '../shapes/problem.js';

/** What the driver said, for an operator. Callers get `unavailable`, which hides it. */
export function reasonFor(error: unknown): string {
  if (error instanceof Problem && error.cause !== undefined) return reasonFor(error.cause);
  // A host with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return error.errors.map(reasonFor).join('; ');
  return error instanceof Error ? error.message : String(error);
}
