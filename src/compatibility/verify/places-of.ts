import { toSegments } from '../../shapes/pointer.js';
import { isValues, valueAt } from '../../shapes/values.js';
import type { DatedField, DatedShape } from '../../versions/shape-table.js';

/** A field that a pointer passes through. */
export interface Place {
  readonly shape: DatedShape;
  readonly field: DatedField;
}

/** The fields on the way to a pointer, outermost first. `data` tells which branch of a union is meant. */
export function placesOf(pointer: string, root: DatedShape, data: unknown): Place[] {
  const segments = toSegments(pointer);
  const places: Place[] = [];
  let [shape, value]: [DatedShape | undefined, unknown] = [root, data];
  while (shape !== undefined) {
    const name = segments.shift();
    const field: DatedField | undefined = shape.fields.find((one) => one.name === name);
    if (field === undefined) break;
    places.push({ shape, field });
    value = isValues(value) ? valueAt(value, field.name) : undefined;
    if (field.list) value = Reflect.get(Object(value), segments.shift() ?? '');
    const type: DatedField['type'] = field.type;
    const tag: unknown = type.kind === 'union' && isValues(value) ? valueAt(value, type.discriminator) : undefined;
    if (type.kind === 'union') shape = type.branches.find((branch) => branch.tag === tag)?.model;
    else shape = type.kind === 'model' ? type.model : undefined;
  }
  return places;
}
