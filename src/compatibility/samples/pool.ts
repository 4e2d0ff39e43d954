import fc from 'fast-check';

/** Values for one place: the edge cases, and a source of others. */
export interface Pool<Value = unknown> {
  /** The plainest first and, where values have a size, the largest second. */
  readonly edges: readonly Value[];
  readonly arbitrary: fc.Arbitrary<Value>;
}

/** The same draws whatever a run's seed, for what must be found by search but not depend on luck. */
export function fixedDraws<Value>(arbitrary: fc.Arbitrary<Value>, count: number): Value[] {
  return fc.sample(arbitrary, { seed: 0, numRuns: count, unbiased: true });
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  const keyOf = (value: Value): string => `${typeof value} ${JSON.stringify(value)}`;
  return [...new Map(values.map((value) => [keyOf(value), value])).values()];
}

/** Only the values that pass. `filter` would loop forever on a strict rule, so a refused draw becomes an edge case. */
export function narrowed(pool: Pool, passes: (value: unknown) => boolean): Pool | undefined {
  let edges = distinct(pool.edges).filter(passes);
  if (edges.length === 0) edges = distinct(fixedDraws(pool.arbitrary, 500).filter(passes)).slice(0, 10);
  if (edges.length === 0) return undefined;
  const pairs = fc.tuple(pool.arbitrary, fc.nat(edges.length - 1), fc.nat(4));
  return { edges, arbitrary: pairs.map(([drawn, at, odds]) => (odds > 0 && passes(drawn) ? drawn : edges[at])) };
}
