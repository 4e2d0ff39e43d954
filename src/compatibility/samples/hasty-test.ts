import { createContext, Script } from 'node:vm';

/** A group that repeats and holds a repetition or a choice, which is what lets matching take exponential time. */
const mayBacktrack = /[*+}|?].*\)[*+{]/s;
const harmlessLength = 16;
const patience = 500;

/** A pattern's test that gives up on a string rather than hang on it, and after that on every long one. */
export function hastyTest(pattern: unknown, test: (value: unknown) => boolean): (value: unknown) => boolean {
  const isRisky = mayBacktrack.test(String(pattern));
  let hasGivenUp = false;
  let timed: { readonly script: Script; readonly context: object } | undefined;
  return (value) => {
    const length = Math.max(0, ...[value].flat().map((item) => (typeof item === 'string' ? item.length : 0)));
    // Any pattern can take polynomial time, which tells on a very long string.
    if (length <= (isRisky ? harmlessLength : 1000)) return test(value);
    if (hasGivenUp) return false;
    timed ??= { script: new Script('run()'), context: createContext() };
    try {
      Object.assign(timed.context, { run: () => test(value) });
      return timed.script.runInContext(timed.context, { timeout: patience }) === true;
    } catch {
      hasGivenUp = true;
      return false;
    }
  };
}
