/** A JSON Schema 2020-12 object. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** An entry of `x-keelson-rules`: something that the server demands and JSON Schema cannot state. */
export type OpaqueRule = { readonly rule: string } & Readonly<Record<string, unknown>>;

const tighter = new Map([
  ...['minimum', 'exclusiveMinimum', 'minLength', 'minItems'].map((keyword) => [keyword, Math.max] as const),
  ...['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'].map((keyword) => [keyword, Math.min] as const),
]);

/** One schema that demands all that the parts do. The order of `others` makes no difference to it. */
export function allOf(first: JsonSchema, others: readonly JsonSchema[]): JsonSchema {
  const merged = new Map(Object.entries(first));
  const apart: JsonSchema[] = [];
  const clashes = ([keyword, value]: [string, unknown]): boolean =>
    merged.has(keyword) && !tighter.has(keyword) && JSON.stringify(merged.get(keyword)) !== JSON.stringify(value);
  for (const part of sortedByText(others)) {
    const entries = Object.entries(part);
    if ('allOf' in part || entries.some(clashes)) apart.push(part);
    else for (const [keyword, value] of entries) merged.set(keyword, tightest(keyword, merged.get(keyword), value));
  }
  return { ...Object.fromEntries(merged), ...(apart.length > 0 && { allOf: apart }) };
}

function tightest(keyword: string, known: unknown, value: unknown): unknown {
  return typeof known === 'number' && typeof value === 'number'
    ? (tighter.get(keyword)?.(known, value) ?? value)
    : value;
}

/** The same schema, admitting null too. */
export function orNull(schema: JsonSchema): JsonSchema {
  const isComposed = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'const'].some((keyword) => keyword in schema);
  if (isComposed) return { anyOf: [schema, { type: 'null' }] };
  const { type, enum: values } = schema;
  return {
    ...schema,
    ...(type !== undefined && { type: [type, 'null'].flat() }),
    ...(values !== undefined && { enum: [values, null].flat() }),
  };
}

/** The same schema, refusing null. */
export function neverNull(schema: JsonSchema): JsonSchema {
  const isTyped = ['type', 'enum', '$ref', 'oneOf', 'anyOf'].some((keyword) => keyword in schema);
  return isTyped ? schema : { type: ['string', 'number', 'boolean', 'object', 'array'], ...schema };
}

/** Distinct values in an order that depends on nothing but themselves. */
export function sortedByText<T>(values: readonly T[]): T[] {
  if (values.length < 2) return [...values];
  const byText = new Map(values.map((value) => [JSON.stringify(value), value]));
  return [...byText].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, value]) => value);
}
