import { canonical, isList, isObject, textOf, type JsonObject } from '../json.js';
import { kindOf } from './domain.js';
import { allKinds, type Kind, type Schema } from './schema.js';

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const annotations = words(`title description summary example examples externalDocs deprecated
  $comment $schema $id $anchor $dynamicAnchor $vocabulary $defs definitions`);
const readWithAnother = words('nullable then else additionalItems');
const numbers = words(`multipleOf minLength maxLength minItems maxItems minContains maxContains
  minProperties maxProperties`);
const texts = words('format pattern contentMediaType contentEncoding');
const flags = words('uniqueItems readOnly writeOnly');
const subschemas = words(`contains contentSchema unevaluatedItems additionalProperties unevaluatedProperties
  propertyNames`);

/** What one keyword adds to a schema; `undefined` if the keyword is unknown or its value malformed. */
export function readKeyword(
  keyword: string,
  source: JsonObject,
  read: (source: unknown) => Schema,
): Schema | undefined {
  const value = source[keyword];
  if (keyword === 'x-keelson-rules') return { rules: (isList(value) ? value : [value]).map(canonical) };
  if (keyword.startsWith('x-') || annotations.has(keyword) || readWithAnother.has(keyword)) return {};
  if (numbers.has(keyword)) return typeof value === 'number' ? { [keyword]: value } : undefined;
  if (texts.has(keyword)) return typeof value === 'string' ? { [keyword]: value } : undefined;
  if (flags.has(keyword)) return value === true ? { [keyword]: true } : value === false ? {} : undefined;
  if (subschemas.has(keyword)) return { [keyword]: read(value) };
  switch (keyword) {
    case 'type':
      return readType(value, source.nullable === true);
    case 'enum':
    case 'const':
      return readValues(source);
    case 'minimum':
    case 'maximum': {
      const exclusive = keyword === 'minimum' ? 'exclusiveMinimum' : 'exclusiveMaximum';
      return typeof value === 'number' ? { [source[exclusive] === true ? exclusive : keyword]: value } : undefined;
    }
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return typeof value === 'number' ? { [keyword]: value } : typeof value === 'boolean' ? {} : undefined;
    case 'items':
      if (!isList(value)) return { items: read(value) };
      return {
        prefixItems: value.map(read),
        ...('additionalItems' in source && { items: read(source.additionalItems) }),
      };
    case 'prefixItems':
      return isList(value) ? { prefixItems: value.map(read) } : undefined;
    case 'required':
      return isList(value) ? { required: value.map((name) => textOf(name) ?? canonical(name)).sort() } : undefined;
    case 'properties':
    case 'patternProperties':
      if (!isObject(value)) return value === null ? {} : undefined;
      return { [keyword]: new Map(Object.entries(value).map(([name, schema]) => [name, read(schema)])) };
    case 'default':
    case 'xml':
      return { [keyword]: canonical(value) };
    default:
      return undefined;
  }
}

function readType(type: unknown, nullable: boolean): Schema | undefined {
  // YAML reads an unquoted `null` in a list of types as the value.
  const names = (isList(type) ? type : [type]).map((name) => name ?? 'null');
  const covers = (name: unknown, kind: Kind): boolean =>
    name === 'number' ? kind === 'integer' || kind === 'fraction' : name === kind && kind !== 'fraction';
  if (!names.every((name) => allKinds.some((kind) => covers(name, kind)))) return undefined;
  if (nullable) names.push('null');
  return { kinds: allKinds.filter((kind) => names.some((name) => covers(name, kind))) };
}

function readValues(source: JsonObject): Schema | undefined {
  const listed = source.enum ?? [source.const];
  if (!isList(listed)) return undefined;
  // `type: string` with `enum: [1, 2]` lacks its quotes. Read literally it allows nothing, and would hide any change.
  const kinds = source.type === undefined ? undefined : readType(source.type, source.nullable === true)?.kinds;
  if (kinds && listed.length > 0 && !listed.some((value) => kinds.includes(kindOf(value)))) return undefined;
  const entries = listed.map((value) => [canonical(value), value] as const);
  return {
    values: new Map(entries.filter(([text]) => source.const === undefined || text === canonical(source.const))),
  };
}
