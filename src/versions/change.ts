import type { AnyClass, Class } from '../shapes/class.js';
import type { Data } from '../shapes/message.js';
import type { Literal } from '../shapes/shape.js';
import type { FormerExposure, Intent, Verb } from './verb.js';

/** A JSON value, a `Date`, or a model as plain data. */
type Value = Literal | object;

/**
 * What changed in some models. Verbs chain, and apply in order. Field names are those on the wire in the change's own
 * version. `up` and `down` must be pure and synchronous.
 */
export class Change {
  /** @internal */
  readonly kind = 'change';
  /** @internal */
  readonly models: readonly AnyClass[];
  /** @internal */
  readonly verbs: readonly Verb[];
  /** Why it changed, as the changelog tells callers. */
  readonly reason: string;

  /** @internal */
  constructor(models: readonly AnyClass[], reason: string, verbs: readonly Verb[]) {
    this.models = models;
    this.reason = reason;
    this.verbs = verbs;
    Object.freeze(this);
  }

  /** The field had another name. */
  renamed(from: string, to: string): Change {
    return this.and({ kind: 'renamed', from, to });
  }

  /** Older versions lack the field. A required request field needs `default`: a value, or a function that makes one. */
  added(field: string, options: { readonly default?: Value | (() => Value) } = {}): Change {
    return this.and({ kind: 'added', field, default: options.default });
  }

  /** Older versions have these fields too. A required response field needs `down`, which gets the rest of the model. */
  removed<Old extends object, Rest = Record<string, unknown>>(
    old: Class<Old>,
    options: { readonly down?: (model: Rest) => NoInfer<Data<Old>> } = {},
  ): Change {
    return this.withFunctions({ kind: 'removed', old }, options);
  }

  /**
   * The old class's fields stood where the named ones stand. Without functions, same-named fields carry over: this is
   * how a change of rules is stated.
   */
  replaced<
    Old extends object,
    const Name extends string,
    New extends Partial<Record<Name, unknown>> = Record<Name, unknown>,
  >(
    old: Class<Old>,
    fields: readonly Name[],
    options: Intent & {
      readonly up?: (old: Data<Old>) => New;
      readonly down?: (fields: New) => NoInfer<Data<Old>>;
    } = {},
  ): Change {
    return this.withFunctions({ kind: 'replaced', old, fields }, options);
  }

  /** The whole older DTO. Same-named fields carry over; the functions see the whole model and return what differs. */
  was<Old extends object, New extends object = object, Whole = New & Omit<Data<Old>, keyof New>>(
    old: Class<Old>,
    options: Intent & {
      readonly up?: (old: Data<Old>) => New;
      readonly down?: (model: Whole) => NoInfer<Partial<Data<Old>>>;
    } = {},
  ): Change {
    return this.withFunctions({ kind: 'was', old }, options);
  }

  /** A new enum value or union branch. A response needs `olderSee`: a value, or a function of the new one. */
  valueAdded<const New extends Literal, Seen = New>(
    field: string,
    value: New,
    options: { readonly olderSee?: Literal | Readonly<Record<string, unknown>> | ((value: Seen) => Value) } = {},
  ): Change {
    return this.and({ kind: 'valueAdded', field, value, olderSee: options.olderSee });
  }

  /** An enum value or a union's tag had another spelling. */
  valueRenamed(field: string, from: Literal, to: Literal): Change {
    return this.and({ kind: 'valueRenamed', field, from, to });
  }

  /** The message exists from this version on. */
  introduced(): Change {
    return this.and({ kind: 'introduced' });
  }

  /** The message exists only before this version. */
  withdrawn(): Change {
    return this.and({ kind: 'withdrawn' });
  }

  /** The message had another name, route or status. */
  wasExposedAs(former: FormerExposure): Change {
    return this.and({ ...former, kind: 'wasExposedAs' });
  }

  private withFunctions(verb: Verb, options: object): Change {
    // The functions' own types serve their author; what they return is checked when they run.
    return this.and({ ...options, ...verb });
  }

  private and(verb: Verb): Change {
    return new Change(this.models, this.reason, [...this.verbs, verb]);
  }
}

/** States a change once. It applies wherever the models occur: nested, in lists, unions and subclasses, both ways. */
export function change(models: AnyClass | readonly AnyClass[], reason: string): Change {
  return new Change([models].flat(), reason, []);
}
