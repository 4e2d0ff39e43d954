import type { Literal, ScalarKind, Side } from '../../shapes/shape.js';
import type { Json } from './json.js';

/** Files of this format must open in every later release. A change of meaning needs a higher number. */
export const frozenFormat = 1;

/** All that callers of one version can see, as `contracts/released/VERSION.json` holds it. */
export interface FrozenVersion {
  readonly format: number;
  readonly version: string;
  readonly wire: FrozenWire;
  readonly messages: readonly FrozenMessage[];
  readonly models: readonly FrozenModel[];
  /** The reasons of the version's own `behaviour()` entries. Only their number is compared. */
  readonly behaviours: readonly string[];
  /** What the version's own changes do to data. */
  readonly conversions: readonly FrozenConversion[];
}

export interface FrozenWire {
  readonly path: string;
  /** Each way to name a version, such as `header api-version`. */
  readonly versionFrom: readonly string[];
  readonly unknownFields: string;
  /** Absent without an authenticator. */
  readonly credentials?: readonly string[];
}

export interface FrozenMessage {
  readonly name: string;
  readonly route?: string;
  readonly extraRoutes?: readonly string[];
  readonly status: number;
  readonly anonymous?: true;
  /** Such as `tenant globex`. Absent if everyone has the message. */
  readonly onlyFor?: readonly string[];
  readonly request: string;
  readonly response?: string;
}

export interface FrozenModel {
  /** Links within one file. It is the class's name for the reader's sake, and is never compared. */
  readonly id: string;
  readonly fields: readonly FrozenField[];
}

export interface FrozenField {
  readonly name: string;
  /** Of the value or, for a list, of each item. */
  readonly type: ScalarKind | 'model' | 'union';
  readonly list?: true;
  readonly model?: string;
  readonly discriminator?: string;
  readonly branches?: readonly { readonly tag: Literal; readonly model: string }[];
  readonly values?: readonly Literal[];
  readonly required?: true;
  readonly nullable?: true;
  /** Marked `@IsOptional()`. */
  readonly optional?: true;
  /** `@Type` names a scalar type. */
  readonly typed?: true;
  /** A nested model without `@ValidateNested`. */
  readonly unchecked?: true;
  readonly only?: Side;
  readonly default?: Json;
  readonly rules?: readonly FrozenRule[];
  readonly condition?: FrozenCondition;
  /** Pairs of what `@Transform` was given and what it made; none if that cannot be recorded. */
  readonly transforms?: Partial<Record<Side, readonly (readonly [given: Json, made: Json])[]>>;
}

export interface FrozenRule {
  readonly name: string;
  readonly args?: readonly Json[];
  readonly each?: true;
  readonly custom?: true;
  /** Has the `validateIf` option. */
  readonly conditional?: true;
  /** Values, such as `=12`, that a custom validator was seen to accept and to refuse. */
  readonly verdicts?: FrozenCondition;
}

/** Cases, such as `method="card"`, in which a field's conditions were seen to hold and to fail. */
export interface FrozenCondition {
  readonly holds: readonly string[];
  readonly fails: readonly string[];
}

/** Finds a model without its class's name: from a message in a version, through fields and branches. */
export interface Anchor {
  readonly version: string;
  readonly message: string;
  readonly onlyFor?: readonly string[];
  readonly side: Side;
  readonly path: readonly (readonly [field: string, tag?: Literal])[];
}

/** One model's way between the version before and this one. */
export interface FrozenConversion {
  readonly model: Anchor;
  /** Named, as a version may later be listed between the two. */
  readonly before: string;
  readonly direction: 'up' | 'down';
  readonly samples: readonly { readonly given: Json; readonly made: Json }[];
}
