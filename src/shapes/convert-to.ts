import { branchOf, listTags } from './branch-of.js';
import type { Class } from './class.js';
import { declaredModel } from './declared-model.js';
import { parseInstant } from './instant.js';
import { ProjectError } from './project-error.js';
import type { FieldType, Values } from './shape.js';
import { copyOf, isValues, setValue, valueAt } from './values.js';

/** Makes a `Target` from the same-named fields of any object, nested models included. It does not validate. */
export function convertTo<T extends object>(Target: Class<T>, source: object): T {
  return populateWith(new Target(), source);
}

/** Copies the same-named fields of `source` onto `target`, nested models included. What `source` lacks is left as it is. */
export function populateWith<T extends object>(target: T, source: object): T {
  // Any object can be indexed by a string, and an instance's constructor is its class.
  const [to, from] = [target as Values, source as Values];
  const model = (Object.getPrototypeOf(target) as { constructor: Class }).constructor;
  const { fields, faults } = declaredModel(model);
  if (faults.length > 0) throw new ProjectError(faults);
  if (fields.length === 0 && (model as unknown) === Object) {
    throw new TypeError('populateWith needs an instance of a DTO class as its target, not a plain object.');
  }
  for (const field of fields) {
    const value = valueAt(from, field.property);
    if (value !== undefined && !field.computed) setValue(to, field.property, mapped(field.type, value));
  }
  return target;
}

function mapped(type: FieldType<Class>, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapped(type, item));
  if (type.kind === 'date' && typeof value === 'string') return parseInstant(value) ?? value;
  if (!isValues(value)) return copyOf(value);
  if (type.kind === 'model') return convertTo(type.model, value);
  if (type.kind !== 'union') return copyOf(value);
  const branch = branchOf(type, value, (model) => model);
  if (branch === undefined) {
    throw new TypeError(`Cannot tell the class of a nested model: "${type.discriminator}" must be ${listTags(type)}.`);
  }
  const instance = convertTo(branch.model, value);
  return type.keepsTag ? Object.assign(instance, { [type.discriminator]: branch.tag }) : instance;
}
