import { fieldsOf, isNested, type Field, type Shape, type Values } from '../../shapes/shape.js';

// Frozen verdicts were given on models made of these, so they must stay as they are.
const plain = { string: 'a', integer: 1, number: 1, boolean: true, any: 'a' };

/** A request with a plain value in each field, on which authors' functions are tried. */
export function plainModel(shape: Shape, outer: readonly Shape[] = []): Values {
  const fields = fieldsOf(shape, 'request').filter((field) => outer.length === 0 || field.required);
  return outer.length > 4
    ? {}
    : Object.fromEntries(fields.map((one) => [one.name, plainValue(one, [...outer, shape])]));
}

function plainValue({ type, list, values }: Field, outer: readonly Shape[]): unknown {
  if (list) return [];
  if (!isNested(type)) {
    if (values !== undefined) return values.toSorted()[0];
    return type.kind === 'date' ? new Date(0) : type.kind === 'object' ? {} : plain[type.kind];
  }
  if (type.kind === 'model') return plainModel(type.model, outer);
  const [tag] = type.branches.map((branch) => branch.tag).sort();
  const branch = type.branches.find((one) => one.tag === tag);
  return branch && plainModel(branch.model, outer);
}
