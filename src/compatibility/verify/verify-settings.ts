/** How many random payloads `verify` adds to the edge cases, and which. */
export interface VerifyOptions {
  /** A 32-bit integer. The same seed gives the same payloads. Default 1. */
  readonly seed?: number;
  /** Random payloads for each distinct shape of a request or response. Default 100. */
  readonly runs?: number;
}

const mostRuns = 100_000;

/** The options with their defaults. The seed is fixed, so that a build never fails by luck. */
export function verifySettings({ seed = 1, runs = 100 }: VerifyOptions): Required<VerifyOptions> {
  if (!Number.isInteger(seed) || seed < -(2 ** 31) || seed >= 2 ** 32) {
    throw new RangeError('The seed must be a whole number that fits 32 bits.');
  }
  if (!Number.isInteger(runs) || runs < 0 || runs > mostRuns) {
    throw new RangeError(`The number of runs must be a whole number from 0 to ${mostRuns}.`);
  }
  return { seed, runs };
}
