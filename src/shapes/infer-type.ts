import type { TypeMetadata } from 'class-transformer';
import { builtInRules } from './built-in-rules.js';
import type { Class } from './class.js';
import type { Rule } from './rule.js';
import type { Field, FieldType, Literal, ScalarKind } from './shape.js';
import type { Validation } from './validator-metadata.js';

export type InferredType = Pick<Field<Class>, 'type' | 'list' | 'typed' | 'values'>;

const scalarClasses = new Map<unknown, ScalarKind>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [Date, 'date'],
  [Object, 'any'],
  [Array, 'any'],
]);

const narrowestFirst: readonly ScalarKind[] = ['date', 'integer', 'number', 'string', 'boolean', 'object'];

/** A field's type, from its validators and `@Type`. `design:type` differs between compilers, so it only warns. */
export function inferType(
  { rules, nested }: Pick<Validation, 'rules' | 'nested'>,
  declared: TypeMetadata | undefined,
  fault: (text: string) => void,
): InferredType {
  const builtIn = rules.filter((rule) => rule.builtIn && rule.when === undefined);
  const list =
    Boolean(nested?.each) ||
    rules.some((rule) => rule.each || (rule.builtIn && builtInRules.get(rule.name) === 'list'));
  const itemRules = builtIn.filter((rule) => rule.each === list);
  const named = declared && namedType(declared, fault);

  if (named?.kind === 'model' || named?.kind === 'union') {
    const reflected: unknown = declared?.reflectedType;
    if (reflected === Array && !list) {
      fault('it is a list, but no decorator says so. Add @IsArray() and use @ValidateNested({ each: true }).');
    } else if (list && named.kind === 'model' && reflected === named.model) {
      fault('it holds one model, but its decorators describe a list. Remove { each: true }.');
    }
    return { type: named, list, typed: true };
  }
  if (nested !== undefined && (declared === undefined || named !== undefined)) {
    fault(
      '@ValidateNested needs the class of the nested model. Add @Type(() => TheClass). If that is there, ' +
        'class-transformer is installed twice: "npm ls class-transformer" shows where, and "npm dedupe" mends it.',
    );
  }
  const values = itemRules.map(allowedValues).reduce(intersect, undefined);
  const kinds = [named?.kind, values && kindOfValues(values), ...itemRules.map((rule) => builtInRules.get(rule.name))];
  const kind = narrowestFirst.find((candidate) => kinds.includes(candidate)) ?? 'any';
  return { type: { kind }, list, typed: named !== undefined && named.kind !== 'any', ...(values && { values }) };
}

function namedType(declared: TypeMetadata, fault: (text: string) => void): FieldType<Class> | undefined {
  const { discriminator, keepDiscriminatorProperty } = declared.options ?? {};
  if (declared.reflectedType === Map || declared.reflectedType === Set) {
    return void fault('a Map or Set is not supported, as JSON has neither. Use a list.');
  }
  if (discriminator !== undefined) {
    if (discriminator.subTypes.some((subType) => typeof subType.value !== 'function')) {
      return void fault(`a subtype in @Type is undefined. ${circularImport}`);
    }
    const branches = discriminator.subTypes.map(({ name, value }) => ({ id: name, tag: name, model: value }));
    if (new Set(branches.map((branch) => branch.tag)).size < branches.length) fault('two subtypes have one name.');
    const keepsTag = Boolean(keepDiscriminatorProperty);
    return { kind: 'union', discriminator: discriminator.property, keepsTag, branches };
  }
  if (typeof declared.typeFunction !== 'function') {
    return void fault('@Type() without a function is not supported. Write @Type(() => TheClass).');
  }
  if (declared.typeFunction.length > 0) {
    return void fault('a @Type that depends on the payload is not supported. Use its discriminator option.');
  }
  const target = targetOf(declared);
  const kind = scalarClasses.get(target);
  if (kind !== undefined) return { kind };
  if (typeof target !== 'function') return void fault(`@Type gives no class. ${circularImport}`);
  if (/^(Buffer|Map|Set|Promise|RegExp|BigInt|Symbol|Uint8Array)$/.test(target.name)) {
    return void fault(`@Type(() => ${target.name}) is not supported, as JSON has none. Use a string or a list.`);
  }
  // Whether it can be made without arguments is checked when the model itself is read.
  return { kind: 'model', model: target as Class };
}

const circularImport = 'Two DTO files probably import each other: move the classes that need each other into one file.';

function targetOf(declared: TypeMetadata): unknown {
  try {
    return declared.typeFunction();
  } catch {
    return undefined;
  }
}

/** The values that an enum rule lists. */
export function allowedValues(rule: Rule): Literal[] | undefined {
  if (!rule.builtIn) return undefined;
  const [first, second] = rule.constraints;
  let listed: unknown;
  if (rule.name === 'equals') listed = [first];
  else if (rule.name === 'isIn') listed = first;
  else if (rule.name === 'isEnum') listed = Array.isArray(first) ? first : second;
  return Array.isArray(listed) && listed.every(isLiteral) ? listed : undefined;
}

/** The same enum rule with other values. */
export function withValues(rule: Rule, values: readonly Literal[]): Rule {
  if (rule.name === 'equals') return { ...rule, constraints: values };
  return { ...rule, constraints: rule.name === 'isEnum' ? [values, values] : [values] };
}

function isLiteral(value: unknown): value is Literal {
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

function intersect(one: Literal[] | undefined, other: Literal[] | undefined): Literal[] | undefined {
  return one && other ? one.filter((value) => other.includes(value)) : (one ?? other);
}

export function kindOfValues(values: readonly Literal[]): ScalarKind {
  const present = values.filter((value) => value !== null);
  if (present.length === 0) return 'any';
  if (present.every((value) => typeof value === 'string')) return 'string';
  if (present.every((value) => typeof value === 'boolean')) return 'boolean';
  if (present.every((value) => Number.isInteger(value))) return 'integer';
  return present.every((value) => typeof value === 'number') ? 'number' : 'any';
}
