import { prepareValue } from '../../shapes/reading/prepare-value.js';
import { fieldsOf, isNested, type Field, type Shape, type Values } from '../../shapes/shape.js';
import { isValues, setValue, valueAt } from '../../shapes/values.js';
import { shapeOfItem } from './shape-of-item.js';

/** A request's data as plain JSON data. */
export function toWire(shape: Shape, data: Values): Values {
  const wire: Values = {};
  for (const field of fieldsOf(shape, 'request')) {
    const value = valueAt(data, field.name);
    if (value === undefined) continue;
    setValue(wire, field.name, isNested(field.type) ? nested(field, value) : untransformed(shape, field, value, data));
  }
  return wire;
}

function nested(field: Field, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => nested(field, item));
  const shape = isValues(value) && shapeOfItem(field.type, value);
  return shape ? toWire(shape, value) : asJson(value);
}

/**
 * The caller's value has the class's type, but the server will transform what it gets. Where a field's two transforms
 * undo each other, as with seconds on the wire and a date in the class, the outgoing one gives what to send.
 */
function untransformed(shape: Shape, field: Field, value: unknown, holder: Values): unknown {
  const plain = asJson(value);
  if (value === null || field.toClass.length === 0 || field.toPlain.length === 0) return plain;
  try {
    const undone = asJson(field.toPlain.reduce<unknown>((item, transform) => transform(item, holder), value));
    return JSON.stringify(prepareValue(shape, field, undone, holder)) === JSON.stringify(plain) ? undone : plain;
  } catch {
    // It is no value of the class's type, which is for the server to say.
    return plain;
  }
}

function asJson(value: unknown): unknown {
  return typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value;
}
