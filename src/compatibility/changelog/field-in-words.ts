import { isNested, type Field, type Side } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';
import { defaultOf } from '../openapi/default-of.js';
import type { JsonSchema } from '../openapi/json-schema.js';
import { instantPattern, valueSchema } from '../openapi/value-schema.js';

/** What a field holds, such as "optional string, 1 to 30 characters". What is inside a nested model is left out. */
export function fieldInWords(field: Field, side: Side): string {
  // As text, a list is always a list.
  const schema = valueSchema(field, { side, asText: true, nested: () => ({}) });
  const item = field.list && isValues(schema.items) ? schema.items : schema;
  const fallback = side === 'request' ? defaultOf(field) : undefined;
  const presence = field.required ? '' : 'optional ';
  return [
    `${presence}${field.list ? 'list of ' : ''}${kindInWords(field, item)}`,
    ...(field.list ? rulesInWords(schema) : []),
    ...rulesInWords(item).map((words) => (field.list ? `each ${words}` : words)),
    ...(field.required && field.nullable ? ['or null'] : []),
    ...(!field.required && !field.nullable ? ['never null'] : []),
    ...(fallback === undefined ? [] : [`by default ${JSON.stringify(fallback)}`]),
  ].join(', ');
}

function kindInWords({ type, list }: Field, schema: JsonSchema): string {
  if (Array.isArray(schema.enum)) return alternatives(schema.enum);
  const noun = isNested(type) ? 'object' : type.kind === 'any' ? 'value' : type.kind;
  const kind = list ? `${noun}s` : noun;
  if (type.kind !== 'union') return kind;
  return `${kind} whose ${type.discriminator} is ${alternatives(type.branches.map(({ tag }) => tag))}`;
}

function alternatives(values: readonly unknown[]): string {
  const texts = values.map((value) => JSON.stringify(value));
  return [texts.slice(0, -1).join(', '), ...texts.slice(-1)].filter(Boolean).join(' or ');
}

function rulesInWords(schema: JsonSchema): string[] {
  const opaque = [schema['x-keelson-rules']].flat().filter(isValues);
  const said = (keyword: string, words: string): string[] => {
    const value = schema[keyword];
    return typeof value === 'number' ? [`${words} ${value}`] : [];
  };
  const { pattern } = schema;
  const isAuthors =
    typeof pattern === 'string' && pattern !== instantPattern && !opaque.some(({ rule }) => rule === 'isEmail');
  return [
    ...range(schema.minLength, schema.maxLength, ' characters'),
    ...range(schema.minItems, schema.maxItems, ' items'),
    ...range(schema.minimum, schema.maximum, ''),
    ...said('exclusiveMinimum', 'above'),
    ...said('exclusiveMaximum', 'below'),
    ...said('multipleOf', 'a multiple of'),
    ...(isAuthors ? [`matching ${pattern}`] : []),
    ...(schema.uniqueItems === true ? ['without repeats'] : []),
    ...opaque.map(opaqueInWords),
  ];
}

function range(minimum: unknown, maximum: unknown, unit: string): string[] {
  const [low, high] = [minimum, maximum].map((bound) =>
    typeof bound === 'number' && Math.abs(bound) !== Number.MAX_SAFE_INTEGER
      ? bound.toLocaleString('en-US', { maximumSignificantDigits: 21 })
      : undefined,
  );
  if (low === undefined) return high === undefined ? [] : [`at most ${high}${unit}`];
  if (high === undefined) return [`at least ${low}${low === '1' ? unit.slice(0, -1) : unit}`];
  return [low === high ? `exactly ${low}${unit}` : `${low} to ${high}${unit}`];
}

function opaqueInWords({ rule, constraints }: JsonSchema): string {
  const [first] = [constraints].flat();
  if (rule === 'isNumber' && isValues(first)) return `at most ${String(first.maxDecimalPlaces)} decimals`;
  return `checked by ${String(rule)}${constraints === undefined ? '' : `(${JSON.stringify(constraints).slice(1, -1)})`}`;
}
