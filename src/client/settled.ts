import type { Problem } from '../shapes/problem.js';

/** How one call of a batch ended, as `Promise.allSettled` would give it. */
export type Settled<T> =
  { readonly status: 'fulfilled'; readonly value: T } | { readonly status: 'rejected'; readonly reason: Problem };
