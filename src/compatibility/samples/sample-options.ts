import type { Field } from '../../shapes/shape.js';

export interface SampleOptions {
  /** Strings reach their upper bound, or this length if that is less. Default 300. */
  readonly longestText?: number;
  /** Lists reach their upper bound, or this size if that is less. Default 10. */
  readonly longestList?: number;
  /** The size that a list without an upper bound reaches. Default `longestList`. */
  readonly longestOpenList?: number;
  /** More values worth trying for a field, or for its items. Those that its rules refuse are left out. */
  readonly suspects?: (field: Field) => readonly unknown[];
}
