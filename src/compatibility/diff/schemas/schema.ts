/** The JSON types, with numbers split so that no two kinds overlap. */
export const allKinds = ['null', 'boolean', 'integer', 'fraction', 'string', 'array', 'object'] as const;
export type Kind = (typeof allKinds)[number];

/** Alternatives: a union, or the two outcomes of a condition. */
export interface Choice {
  readonly keyword: string;
  readonly branches: readonly Schema[];
  readonly condition?: { readonly met: Schema; readonly unmet: Schema; readonly then: Schema; readonly else: Schema };
  readonly discriminator?: { readonly property: string; readonly tags: ReadonlyMap<string, Schema> };
}

/**
 * A schema in one spelling for both OpenAPI versions, without its annotations. A `$ref`, a choice and a `not` are each
 * a member of `allOf`, so that one that did not change is recognised whatever happened round it.
 */
export interface Schema {
  kinds?: readonly Kind[];
  /** `enum` and `const`, by canonical text. */
  values?: ReadonlyMap<string, unknown>;
  allOf?: readonly Schema[];
  choice?: Choice;
  not?: Schema;

  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  format?: string;

  minLength?: number;
  maxLength?: number;
  pattern?: string;
  contentMediaType?: string;
  contentEncoding?: string;
  contentSchema?: Schema;

  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
  prefixItems?: readonly Schema[];
  items?: Schema;
  unevaluatedItems?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;

  minProperties?: number;
  maxProperties?: number;
  required?: readonly string[];
  properties?: ReadonlyMap<string, Schema>;
  patternProperties?: ReadonlyMap<string, Schema>;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  propertyNames?: Schema;

  readOnly?: true;
  writeOnly?: true;
  /** These three hold canonical text. */
  default?: string;
  xml?: string;
  rules?: readonly string[];
  /** Unknown or malformed keywords and references that lead nowhere, with their canonical text. */
  unjudged?: ReadonlyMap<string, string>;
}

/** Schemas that all hold of one value. Their `allOf` members are in the list too. */
export type Parts = readonly Schema[];

export const anything: Schema = Object.freeze({});
export const nothing: Schema = Object.freeze({ kinds: [] });

export function partsOf(...schemas: readonly (Schema | undefined)[]): Parts {
  const parts = new Set<Schema>();
  for (const schema of schemas) if (schema) parts.add(schema);
  for (const part of parts) for (const member of part.allOf ?? []) parts.add(member);
  return [...parts];
}

/** The parts and one more. Those already there are not opened again, as some may have been left out on purpose. */
export function including(parts: Parts, schema: Schema): Parts {
  return [...new Set([...parts, ...partsOf(schema)])];
}

/** The parts that say something themselves, unlike a bare `$ref`. */
export function withoutWrappers(parts: Parts): Parts {
  return parts.filter((part) => Object.keys(part).length > (part.allOf ? 1 : 0));
}

/** Every value that the parts give a keyword. */
export function stated<Key extends keyof Schema>(parts: Parts, keyword: Key): NonNullable<Schema[Key]>[] {
  const values: NonNullable<Schema[Key]>[] = [];
  for (const { [keyword]: value } of parts) if (value !== undefined && value !== null) values.push(value);
  return values;
}
