import { listTags } from './branch-of.js';
import { fieldsOf, isNested, type Field, type ScalarKind, type Side } from './shape.js';
import { isValues, kindOf, valueAt } from './values.js';

const scalars: Record<ScalarKind, readonly [wanted: string, fits: (value: unknown) => boolean]> = {
  string: ['a string', (value) => typeof value === 'string'],
  integer: ['a safe integer', Number.isSafeInteger],
  number: ['a number', Number.isFinite],
  boolean: ['a boolean', (value) => typeof value === 'boolean'],
  date: ['a Date', (value) => value instanceof Date && !Number.isNaN(value.getTime())],
  object: ['an object', isValues],
  any: ['anything', () => true],
};

/** For a field of one plain value, a test that passes only what `misfit` does. */
export function scalarTestOf({ type, list, values }: Field): ((value: unknown) => boolean) | undefined {
  if (list || values !== undefined || isNested(type) || type.kind === 'any') return undefined;
  return scalars[type.kind][1];
}

/** Says how a value that code made is missing or of the wrong type for a field. Its other rules are not asked. */
export function misfit(field: Field, value: unknown, side: Side, path = field.name): string | undefined {
  if (value === undefined) return field.required ? `"${path}" is missing` : undefined;
  if (value === null) return field.nullable ? undefined : `"${path}" is null`;
  if (!field.list) return itemMisfit(field, value, side, path);
  if (!Array.isArray(value)) return `"${path}" is ${kindOf(value)}, not a list`;
  for (const [index, item] of value.entries()) {
    const found = itemMisfit(field, item, side, `${path}/${index}`);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function itemMisfit({ type, values }: Field, value: unknown, side: Side, path: string): string | undefined {
  if (type.kind !== 'model' && type.kind !== 'union') {
    if (values !== undefined) {
      const isListed = values.some((allowed) => allowed === value);
      return isListed ? undefined : `"${path}" is none of ${values.map((one) => JSON.stringify(one)).join(', ')}`;
    }
    const [wanted, fits] = scalars[type.kind];
    return fits(value) ? undefined : `"${path}" is ${kindOf(value)}, not ${wanted}`;
  }
  if (!isValues(value)) return `"${path}" is ${kindOf(value)}, not an object`;
  let shape = type.kind === 'model' ? type.model : undefined;
  if (type.kind === 'union') {
    shape = type.branches.find((branch) => branch.tag === valueAt(value, type.discriminator))?.model;
    if (shape === undefined) return `"${path}/${type.discriminator}" is none of ${listTags(type)}`;
  }
  for (const field of shape ? fieldsOf(shape, side) : []) {
    const found = misfit(field, valueAt(value, field.name), side, `${path}/${field.name}`);
    if (found !== undefined) return found;
  }
  return undefined;
}
