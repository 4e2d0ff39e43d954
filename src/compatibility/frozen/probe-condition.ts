import { Doubts } from '../../shapes/reading/reading.js';
import { fieldsOf, isNested, type Field, type Shape, type Values } from '../../shapes/shape.js';
import type { Models } from '../../versions/models.js';
import type { FrozenCondition } from './frozen-version.js';
import { observe } from './observe.js';

// Frozen verdicts were given on models made of these, so they must stay as they are.
const plain = { string: 'a', integer: 1, number: 1, boolean: true, any: 'a' };

/**
 * When a field's conditions hold, tried on one plain model with one field varied at a time. The cases are in the
 * version's own names and are converted as a request is, so they outlast a later rename of the sibling.
 */
export function probeCondition(models: Models, shape: Shape, field: Field): FrozenCondition {
  const conditions = [...field.conditions, ...field.rules.flatMap((rule) => rule.when ?? [])];
  const [holds, fails]: [string[], string[]] = [[], []];
  for (const sibling of fieldsOf(shape, 'request')) {
    for (const [label, value] of casesOf(sibling)) {
      const verdict = observe(() => {
        const data = { ...plainModel(shape, []), [sibling.name]: value };
        if (value === undefined) delete data[sibling.name];
        const model = models.view(shape, field.origin)(data, new Doubts());
        return conditions.every((condition) => condition(model, model[field.property] ?? data[field.name]));
      });
      if (typeof verdict === 'boolean') (verdict ? holds : fails).push(`${sibling.name}${label}`);
    }
  }
  return { holds: holds.sort(), fails: fails.sort() };
}

function casesOf(field: Field): (readonly [label: string, value: unknown])[] {
  const values = field.list ? [] : (field.values ?? (field.type.kind === 'boolean' ? [true, false] : []));
  return [
    ...values.map((value) => [`=${JSON.stringify(value)}`, value] as const),
    ...(values.length === 0 ? [[' present', plainValue(field, [])] as const] : []),
    ...(field.required || field.initial ? [] : [[' absent', undefined] as const]),
    ...(field.nullable ? [['=null', null] as const] : []),
  ];
}

function plainModel(shape: Shape, outer: readonly Shape[]): Values {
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
