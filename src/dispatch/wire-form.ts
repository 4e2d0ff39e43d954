import { branchOf, tagPropertyOf } from '../shapes/branch-of.js';
import { asJson, undoTransforms } from '../shapes/reading/undo-transforms.js';
import { fieldsOf, type FieldType, type Shape, type Values } from '../shapes/shape.js';
import { isValues, setValue, valueAt } from '../shapes/values.js';

/**
 * A valid payload from code as a caller would have sent it. It is made from what was given, not from the instance that
 * was read, on which `@Transform` has run already and would run again.
 */
export function wireForm(shape: Shape, payload: unknown): Values {
  const wire: Values = {};
  if (!isValues(payload)) return wire;
  for (const field of fieldsOf(shape, 'request')) {
    const value = undoTransforms(shape, field, valueAt(payload, field.property), payload);
    if (value !== undefined) setValue(wire, field.name, itemForm(field.type, value));
  }
  return wire;
}

function itemForm(type: FieldType, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => itemForm(type, item));
  if (type.kind === 'model' && isValues(value)) return wireForm(type.model, value);
  if (type.kind !== 'union' || !isValues(value)) return asJson(value);
  const branch = branchOf(type, value, (shape) => shape.model, tagPropertyOf(type));
  return branch ? { ...wireForm(branch.model, value), [type.discriminator]: branch.tag } : asJson(value);
}
