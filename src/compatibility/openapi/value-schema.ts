import { builtInRules } from '../../shapes/built-in-rules.js';
import { descriptionOf } from '../../shapes/describe.js';
import { compileRule, type Rule } from '../../shapes/rule.js';
import { isNested, type Field, type NestedType, type Side } from '../../shapes/shape.js';
import { allOf, neverNull, orNull, sortedByText, type JsonSchema, type OpaqueRule } from './json-schema.js';
import { keywordsOf, type Keywords, type Subject } from './keywords-of.js';
import { opaqueRule } from './opaque-rule.js';
import { comparesItems } from './probes.js';

/** Where a field's value travels. */
export interface Setting {
  readonly side: Side;
  /** In a path or a query, where nothing is null and one value is a list of one. */
  readonly asText: boolean;
  readonly nested: (type: NestedType) => JsonSchema;
}

const day =
  '\\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)' +
  '|(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29';
const time = '[Tt](?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:[.,]\\d+)?)?(?:[Zz]|[+-](?:[01]\\d|2[0-3])(?::?[0-5]\\d)?)';

/** What `parseInstant` reads. No `format` is that: it takes a day alone, and a time without seconds. */
export const instantPattern = `^(?:${day})(?:${time})?$`;

/** The schema of a field's value where that is not null, by the field's type and rules. */
export function valueSchema(field: Field, setting: Setting): JsonSchema {
  const own = descriptionOf(field.declaredBy, field.property)?.schema;
  if (!field.list) return itemSchema(field, field.rules, setting, own);

  const [each, whole] = [field.rules.filter((rule) => rule.each), field.rules.filter((rule) => !rule.each)];
  const item = itemSchema(field, each, setting);
  const items = admitsNullItem(field, each, setting) ? orNull(item) : neverNull(item);
  const list = judged({ type: 'array', items }, whole, (rule) => listKeywords(field, rule), own);
  const demandsList = whole.some((rule) => rule.builtIn && !rule.when && builtInRules.get(rule.name) === 'list');
  if (demandsList || isNested(field.type) || setting.asText || setting.side === 'response') return list;
  // Without a rule for the list itself, `each` judges a lone value as it would an item.
  const lone = { type: ['string', 'number', 'boolean', 'object'], ...itemSchema(field, field.rules, setting, own) };
  return { anyOf: [list, lone] };
}

function itemSchema(field: Field, rules: readonly Rule[], setting: Setting, own?: JsonSchema): JsonSchema {
  const subject: Subject = isNested(field.type) ? 'nested' : field.type.kind;
  return judged(typeSchema(field, setting), rules, (rule) => keywordsOf(rule, subject), own);
}

function typeSchema({ type, values, rules }: Field, { side, nested }: Setting): JsonSchema {
  if (isNested(type)) return nested(type);
  const { kind } = type;
  if (kind === 'date')
    return { type: 'string', ...(side === 'request' ? { pattern: instantPattern } : { format: 'date-time' }) };
  // A union's tag has its value without a rule.
  const tag = rules.length === 0 && values !== undefined && { enum: values };
  const isWide = kind === 'integer' && values === undefined;
  return {
    ...(kind !== 'any' && { type: kind }),
    ...(kind === 'object' && { additionalProperties: true }),
    ...(isWide && { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER }),
    ...tag,
  };
}

function judged(
  type: JsonSchema,
  rules: readonly Rule[],
  state: (rule: Rule) => Keywords,
  own?: JsonSchema,
): JsonSchema {
  const stated = rules.map((rule) => ({ rule, ...state(rule) }));
  const schema = allOf(type, [...stated.map(({ schema }) => schema), ...(own ? [own] : [])]);
  return withRules(
    schema,
    stated.flatMap(({ rule, exact }) => (exact ? [] : [opaqueRule(rule)])),
  );
}

export function withRules(schema: JsonSchema, rules: readonly OpaqueRule[]): JsonSchema {
  if (rules.length === 0) return schema;
  return { ...schema, 'x-keelson-rules': sortedByText([schema['x-keelson-rules'] ?? [], rules].flat()) };
}

function listKeywords(field: Field, rule: Rule): Keywords {
  if (rule.name !== 'arrayUnique' || !rule.builtIn || rule.when) return keywordsOf(rule, 'list');
  // Equal objects and dates are still different items to the validator.
  const isScalar = ['string', 'integer', 'number', 'boolean'].includes(field.type.kind);
  return { schema: isScalar ? { uniqueItems: true } : {}, exact: isScalar && comparesItems(rule) };
}

function admitsNullItem({ type }: Field, rules: readonly Rule[], { asText }: Setting): boolean {
  if (asText || isNested(type) || type.kind === 'date') return false;
  return rules.every((rule) => !rule.builtIn || rule.when !== undefined || compileRule(rule)(null));
}
