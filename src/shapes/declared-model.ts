import { ancestry, type Class } from './class.js';
import { inferType } from './infer-type.js';
import { compileRule } from './rule.js';
import { isNested, type Field, type Values } from './shape.js';
import { todosOn } from './todo.js';
import { transformationOf, transformedProperties } from './transformer-metadata.js';
import { validationsOf, type Validation } from './validator-metadata.js';
import { valueAt } from './values.js';

/** A DTO class as its decorators describe it. */
export interface DeclaredModel {
  readonly fields: readonly Field<Class>[];
  readonly faults: readonly string[];
}

const noValidation: Validation = {
  owners: [],
  rules: [],
  optional: false,
  conditions: [],
  nested: undefined,
  unsupported: [],
};

// A class's decorators do not change once it is defined, so every api can share what was read.
const read = new WeakMap<Class, DeclaredModel>();

export function declaredModel(model: Class): DeclaredModel {
  let declared = read.get(model);
  if (declared === undefined) read.set(model, (declared = readModel(model)));
  return declared;
}

function readModel(model: Class): DeclaredModel {
  const faults: string[] = [];
  const validations = validationsOf(model);
  const properties = new Set(
    ancestry(model)
      .reverse()
      .flatMap((owner) => [
        ...[...validations].filter(([, { owners }]) => owners.includes(owner)).map(([property]) => property),
        ...transformedProperties(owner),
      ]),
  );
  let blank: Values = {};
  try {
    blank = instanceOf(model);
  } catch (error) {
    faults.push(`${model.name}:\n  It cannot be made without arguments (${String(error)}). Remove its constructor.`);
  }
  const fields = [...properties].map((property) => {
    const fault = (text: string): void => void faults.push(`${model.name}.${property}:\n  ${capitalised(text)}`);
    return readField(model, property, validations.get(property) ?? noValidation, blank, fault);
  });
  for (const field of fields) {
    if (fields.find((other) => other.name === field.name) === field) continue;
    faults.push(`${model.name}.${field.property}:\n  Another field is exposed as "${field.name}" too. Rename one.`);
  }
  return { fields, faults };
}

function readField(
  model: Class,
  property: string,
  validation: Validation,
  blank: Values,
  fault: (text: string) => void,
): Field<Class> {
  const { name, type, unsupported, inRequests, ...transformation } = transformationOf(model, property);
  [...validation.unsupported, ...unsupported, ...todosOn(model, property)].forEach(fault);
  const computed = isComputed(model, property);
  const field: Field<Class> = {
    name,
    property,
    declaredName: name,
    declaredBy: model,
    ...inferType(validation, type, fault),
    optional: validation.optional,
    required: false,
    nullable: true,
    rules: validation.rules,
    conditions: validation.conditions,
    checksInside: validation.nested !== undefined,
    ...transformation,
    computed,
    inRequests: inRequests && !computed,
  };
  const first = computed ? undefined : valueAt(blank, property);
  const nullable = admits(field, null);
  if (first === undefined) return { ...field, nullable, required: !admits(field, undefined) };
  if (!admits(field, first)) return { ...field, nullable, required: true, hasPlaceholder: true };
  return { ...field, nullable, initial: () => valueAt(instanceOf(model), property) };
}

/** Whether some payload could have this value here. A custom validator is taken to want a value. */
function admits(field: Field<Class>, value: unknown): boolean {
  const isBlank = value === undefined || value === null;
  if (isBlank && field.optional) return true;
  if (field.conditions.some((condition) => !alwaysHolds(condition, field.property, value))) return true;
  if (isBlank && isNested(field.type)) return false;
  return field.rules.every((rule) => {
    if (rule.when !== undefined && !alwaysHolds(rule.when, field.property, value)) return true;
    return rule.builtIn ? compileRule(rule)(value) : !isBlank;
  });
}

/** True for a condition such as `value !== null` that holds for this value without a look at any sibling. */
export function alwaysHolds(condition: Field['conditions'][number], property: string, value: unknown): boolean {
  let readsSibling = false;
  const note = <T>(result: T): T => ((readsSibling = true), result);
  const model = new Proxy(
    {},
    { get: (_, key) => (key === property ? value : note(undefined)), has: () => note(false), ownKeys: () => note([]) },
  );
  try {
    return Boolean(condition(model, value)) && !readsSibling;
  } catch {
    return false;
  }
}

function isComputed(model: Class, property: string): boolean {
  if (property === 'constructor') return false;
  for (const owner of ancestry(model)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, property);
    if (descriptor === undefined) continue;
    return descriptor.get ? descriptor.set === undefined : typeof descriptor.value === 'function';
  }
  return false;
}

/** A new instance, to be filled by property name. */
export function instanceOf(model: Class): Values {
  return new model() as Values; // Any object can be indexed by a string.
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
