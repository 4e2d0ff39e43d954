import { asJson, undoTransforms } from '../../shapes/reading/undo-transforms.js';
import { fieldsOf, isNested, type Field, type Shape, type Values } from '../../shapes/shape.js';
import { isValues, setValue, valueAt } from '../../shapes/values.js';
import { shapeOfItem } from './shape-of-item.js';

/** A request's data as plain JSON data. */
export function toWire(shape: Shape, data: Values): Values {
  const wire: Values = {};
  for (const field of fieldsOf(shape, 'request')) {
    const value = valueAt(data, field.name);
    if (value === undefined) continue;
    const sent = isNested(field.type) ? nested(field, value) : asJson(undoTransforms(shape, field, value, data));
    setValue(wire, field.name, sent);
  }
  return wire;
}

function nested(field: Field, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => nested(field, item));
  const shape = isValues(value) && shapeOfItem(field.type, value);
  return shape ? toWire(shape, value) : asJson(value);
}
