import type { Field, Origin, Shape, Side, Values } from '../shape.js';
import type { Doubts, Place, Reading } from './reading.js';

export interface ReadMode {
  readonly side: Side;
  /** Without it only types are mapped, as for a response, or a nested model that lacks `@ValidateNested`. */
  readonly checked: boolean;
  /** Keys are the class's properties rather than wire names, as for an object that code made. */
  readonly byProperty: boolean;
}

/** Reads `raw` into `place.data`, by wire names. */
export type ModelReader = (raw: Values, place: Place, reading: Reading) => void;

/** What reading needs to know of other versions. */
export interface VersionKnowledge {
  /** Converts a model's data as far as the class that declares a rule: the old class `origin`, or else the newest. */
  view(shape: Shape, origin: Origin | undefined): (data: Values, doubts: Doubts) => Values;
  /** A sentence on one of `keys` that is this field's name in other versions, if one is. */
  hint(shape: Shape, field: Field, keys: readonly string[]): string | undefined;
}
