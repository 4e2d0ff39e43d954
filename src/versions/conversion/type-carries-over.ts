import type { FieldType } from '../../shapes/shape.js';

interface Typed {
  readonly kind: FieldType['kind'];
  readonly list: boolean;
}

/** Whether a value of one type can stand for the other without a function. Their rules may still differ. */
export function typeCarriesOver(from: Typed, to: Typed): boolean {
  const kinds = [from.kind, to.kind];
  if (kinds.some((kind) => kind === 'model' || kind === 'union' || kind === 'date')) {
    return from.kind === to.kind && from.list === to.list;
  }
  if ([from, to].some(({ kind, list }) => kind === 'any' && !list)) return true;
  const isNumeric = kinds.every((kind) => kind === 'integer' || kind === 'number');
  return from.list === to.list && (from.kind === to.kind || kinds.includes('any') || isNumeric);
}
