import type { Field, Shape, Values } from '../shape.js';
import { prepareValue } from './prepare-value.js';

/**
 * Code gives a value of the class's type, but a request's value is transformed as it is read. Where a field's two
 * transforms undo each other, as with seconds on the wire and a date in the class, this gives what a caller would send.
 */
export function undoTransforms(shape: Shape, field: Field, value: unknown, holder: Values): unknown {
  if (value === undefined || value === null || field.toClass.length === 0 || field.toPlain.length === 0) return value;
  try {
    const undone = asJson(field.toPlain.reduce<unknown>((item, transform) => transform(item, holder), value));
    return JSON.stringify(prepareValue(shape, field, undone, holder)) === JSON.stringify(value) ? undone : value;
  } catch {
    // It is no value of the class's type, which is for the rules to say.
    return value;
  }
}

export function asJson(value: unknown): unknown {
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value;
}
