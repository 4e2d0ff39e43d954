import { toPointer } from '../../shapes/pointer.js';
import { fieldsOf, type FieldType, type Shape, type Values } from '../../shapes/shape.js';
import { isValues, valueAt } from '../../shapes/values.js';
import { shapeOfItem } from './shape-of-item.js';

/** A value that the caller gave, and what became of it. The value itself stays out of errors and logs. */
export interface Loss {
  readonly pointer: string;
  readonly fate: string;
}

/** The given values that did not come back as they were. What the caller left out may come back as anything. */
export function losses(shape: Shape, given: Values, back: Values, outer = ''): Loss[] {
  return fieldsOf(shape, 'request').flatMap(({ name, type }) =>
    lossesIn(type, valueAt(given, name), valueAt(back, name), outer + toPointer([name])),
  );
}

function lossesIn(type: FieldType, given: unknown, back: unknown, pointer: string): Loss[] {
  if (given === undefined) return [];
  if (back === undefined) return [{ pointer, fate: 'would be dropped' }];
  if (Array.isArray(given) && Array.isArray(back) && given.length === back.length) {
    return given.flatMap((item, index) => lossesIn(type, item, back[index], `${pointer}/${index}`));
  }
  if (isValues(given) && isValues(back)) {
    const shape = shapeOfItem(type, given);
    if (shape !== undefined && shape === shapeOfItem(type, back)) return losses(shape, given, back, pointer);
  }
  return isSame(given, back) ? [] : [{ pointer, fate: 'would arrive as another value' }];
}

function isSame(one: unknown, other: unknown): boolean {
  if (one instanceof Date && other instanceof Date) return one.getTime() === other.getTime();
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => isSame(item, other[index]));
  }
  if (!isValues(one) || !isValues(other)) return one === other;
  return [...Object.keys(one), ...Object.keys(other)].every((key) => isSame(valueAt(one, key), valueAt(other, key)));
}
