import { fieldsOf, type FieldType, type Shape, type Values } from '../../shapes/shape.js';
import { isValues, setValue, valueAt } from '../../shapes/values.js';
import { shapeOfItem } from './shape-of-item.js';

/** A request's data as a server of this shape would take it, with initialisers in place of what is absent. */
export function withDefaults(shape: Shape, data: Values): Values {
  const filled = { ...data };
  for (const { name, type, initial } of fieldsOf(shape, 'request')) {
    const given = valueAt(data, name);
    const value = given === undefined ? initial?.() : given;
    if (value !== undefined) setValue(filled, name, fillInside(type, value));
  }
  return filled;
}

function fillInside(type: FieldType, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => fillInside(type, item));
  if (!isValues(value)) return value;
  const shape = shapeOfItem(type, value);
  return shape === undefined ? value : withDefaults(shape, value);
}
