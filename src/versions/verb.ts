import type { Class } from '../shapes/class.js';
import type { Literal, Values } from '../shapes/shape.js';

/** A hand-written `up` or `down`, as it is called. */
export type HandWritten = (fields: Values) => unknown;

/** Says that a change of rules is meant, so that `keelson verify` accepts it. */
export interface Intent {
  /** Older requests may break the newer rules. They are still accepted, so handlers must cope with them. */
  readonly tightened?: boolean;
  /** Newer responses may break the older rules. They are still sent. */
  readonly loosened?: boolean;
}

/** How older callers reached a message. `route: null` says that it had none. */
export interface FormerExposure {
  readonly name?: string;
  readonly route?: string | null;
  readonly status?: number;
}

interface Functions extends Intent {
  readonly old: Class;
  readonly up?: HandWritten;
  readonly down?: HandWritten;
}

/** One verb of a change, as data. */
export type Verb =
  | { readonly kind: 'renamed'; readonly from: string; readonly to: string }
  | { readonly kind: 'added'; readonly field: string; readonly default?: unknown }
  | ({ readonly kind: 'removed' } & Functions)
  | ({ readonly kind: 'replaced'; readonly fields: readonly string[] } & Functions)
  | ({ readonly kind: 'was' } & Functions)
  | { readonly kind: 'valueAdded'; readonly field: string; readonly value: Literal; readonly olderSee?: unknown }
  | { readonly kind: 'valueRenamed'; readonly field: string; readonly from: Literal; readonly to: Literal }
  | { readonly kind: 'introduced' }
  | { readonly kind: 'withdrawn' }
  | ({ readonly kind: 'wasExposedAs' } & FormerExposure);

export type VerbOf<Kind extends Verb['kind']> = Extract<Verb, { kind: Kind }>;

/** Whether the verb speaks of a message as a whole rather than of fields. */
export function isAboutExposure(verb: Verb): verb is VerbOf<'introduced' | 'withdrawn' | 'wasExposedAs'> {
  return verb.kind === 'introduced' || verb.kind === 'withdrawn' || verb.kind === 'wasExposedAs';
}
