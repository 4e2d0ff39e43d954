import type { Field } from '../../shapes/shape.js';

/** Values that the author gave for a field. */
export function examplesOf(field: Field): unknown[] {
  return field.initial === undefined ? [] : [field.initial()].filter((value) => value !== null);
}
