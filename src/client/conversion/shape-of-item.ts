import type { FieldType, Shape, Values } from '../../shapes/shape.js';
import { valueAt } from '../../shapes/values.js';

/** The model that an object in a field of this type is; `undefined` if the field holds no models, or no such branch. */
export function shapeOfItem(type: FieldType, item: Values): Shape | undefined {
  if (type.kind === 'model') return type.model;
  if (type.kind !== 'union') return undefined;
  return type.branches.find(({ tag }) => tag === valueAt(item, type.discriminator))?.model;
}
