import type { Behaviour } from './behaviour.js';
import type { Change } from './change.js';

/** Days are written `YYYY-MM-DD` and begin at midnight UTC. */
export interface VersionOptions {
  readonly released: string;
  /** Callers are told of this day in the `Deprecation` header. */
  readonly deprecated?: string;
  /** From this day on the version is retired, and answers 410. */
  readonly sunset?: string;
  /** A page for callers on this version's deprecation. */
  readonly link?: string;
}

/** One version of an API. */
export interface Version extends VersionOptions {
  readonly version: string;
  readonly changes: readonly (Change | Behaviour)[];
}

/** Declares a version with what changed since the one before, in order. The first version has no list. */
export function version(name: string, options: VersionOptions, changes: readonly (Change | Behaviour)[] = []): Version {
  return Object.freeze({ ...options, version: name, changes });
}
