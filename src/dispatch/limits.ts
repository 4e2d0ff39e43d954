/** Past a limit the refusal is quick, and comes before the expensive work. */
export interface Limits {
  /** Bytes in a body or socket frame, after decompression. */
  readonly bodyBytes: number;
  /** Levels of nesting, in declared and undeclared fields alike. */
  readonly depth: number;
  /** Messages in a JSON-RPC batch. */
  readonly batch: number;
  /** Field errors reported; validation stops there. */
  readonly errors: number;
  /** Characters in a version value. */
  readonly versionLength: number;
  /** Milliseconds to receive a request. */
  readonly receiveMs: number;
}

export const defaultLimits: Limits = {
  bodyBytes: 1024 * 1024,
  depth: 64,
  batch: 100,
  errors: 100,
  versionLength: 256,
  receiveMs: 30_000,
};
