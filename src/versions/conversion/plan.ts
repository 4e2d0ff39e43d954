import type { FieldType, Literal, Side } from '../../shapes/shape.js';
import type { DatedField, DatedShape } from '../shape-table.js';
import type { Step } from '../step.js';
import type { HandWritten } from '../verb.js';

/** `data` has wire names and real dates. `object` is whatever code made, read by its class's property names. */
export type InputForm = 'data' | 'object';

/** `instance` is a real instance of the class. `wire` is JSON data. */
export type OutputForm = 'data' | 'instance' | 'wire';

export interface Mode {
  readonly side: Side;
  readonly input: InputForm;
  readonly output: OutputForm;
}

/** Something that a conversion cannot do, with its remedy. */
export interface Gap {
  readonly step: Step | undefined;
  readonly text: string;
  /** The field that is lost between two classes, if that is the gap. */
  readonly dropped?: string;
}

/** Why a field may get no value. If `certain`, that can be told without running anything. */
export interface Lack extends Gap {
  readonly certain: boolean;
}

/** Takes a value from one type and form to another. For a nested model that is a conversion of its own. */
export interface Advance {
  readonly kind: 'advance';
  readonly from: FieldType<DatedShape>;
  readonly to: FieldType<DatedShape>;
  readonly input: InputForm;
  readonly output: OutputForm;
  /** How a union's branches pair up: by `id` within one declaration, by `tag` between two. */
  readonly pairing: 'id' | 'tag';
  /** It happens only if a hand-written function returns nothing for the field, which cannot be told beforehand. */
  readonly standby?: boolean;
}

/** What happens to a value, or to each item of a list. */
export type Operation =
  | Advance
  | { readonly kind: 'respell'; readonly spellings: ReadonlyMap<unknown, Literal> }
  | {
      /** Puts `olderSee` in the place of a value that `field`, the older one, lacks. */
      readonly kind: 'substitute';
      readonly step: Step;
      readonly field: DatedField;
      readonly value: Literal;
      readonly discriminator: string | undefined;
      readonly olderSee: unknown;
    }
  | { readonly kind: 'fail'; readonly gap: Gap };

/** Where a value starts. Record 0 is the input; each call adds two more, its argument and its result. */
export type Start =
  | { readonly kind: 'read'; readonly record: number; readonly key: string; readonly field: DatedField }
  | { readonly kind: 'initial'; readonly make: () => unknown }
  | { readonly kind: 'default'; readonly step: Step; readonly field: DatedField; readonly value: unknown };

export interface Source {
  readonly start: Start;
  readonly operations: readonly Operation[];
}

export interface Output {
  readonly field: DatedField;
  /** The first that has a value gives it. */
  readonly sources: readonly Source[];
  /** The input's fields that the value comes from. */
  readonly dependsOn: readonly string[];
  /** What is wrong if the field is required and ends up with no value. */
  readonly ifMissing: Lack | undefined;
}

/** A hand-written function, or the lack of one that is needed. */
export interface Call {
  readonly step: Step;
  readonly direction: 'up' | 'down';
  readonly run: HandWritten | Gap;
  readonly inputs: readonly Output[];
  readonly results: readonly DatedField[];
  /** The model's shapes that the argument's and the result's names belong to. */
  readonly shapes: readonly [argument: DatedShape, result: DatedShape];
}

/** A conversion of one model as data. However many declarative steps lie between, they leave only `outputs`. */
export interface Plan {
  readonly calls: readonly Call[];
  readonly outputs: readonly Output[];
  /** What is known to be missing before any value is seen. Nested models have their own plans. */
  readonly gaps: readonly Gap[];
}
