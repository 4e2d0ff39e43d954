import { Problem, withPointers } from '../shapes/problem.js';

// A problem that comes out of `send` points into the payload of that call. A handler that lets it pass has not made
// its pointers mean anything in its own payload.
const escaped = new WeakSet<Problem>();

/** The error as `send` throws it. */
export function escaping(error: unknown): unknown {
  if (!(error instanceof Problem) || error.errors === undefined) return error;
  // A copy of the same class, as the original may be a constant that is also thrown directly.
  const copy = Object.create(Reflect.getPrototypeOf(error), Object.getOwnPropertyDescriptors(error)) as Problem;
  // Newer engines keep the stack behind an accessor that answers only for the original.
  Object.defineProperty(copy, 'stack', { value: error.stack });
  escaped.add(copy);
  return copy;
}

export function isEscaped(error: unknown): error is Problem {
  return error instanceof Problem && escaped.has(error);
}

/** The same problem, about the payload as a whole. */
export function withoutPointers(problem: Problem): Problem {
  return withPointers(problem, () => '');
}
