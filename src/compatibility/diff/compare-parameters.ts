import { compareContent } from './compare-content.js';
import { byRole, within, type Both, type Comparison, type Site } from './comparison.js';
import { listOf, objectOf } from './json.js';
import { listParameters, type Parameter, type Parameters } from './list-parameters.js';
import type { OpenApiDocument } from './openapi-document.js';
import { possibleKinds } from './schemas/domain.js';
import { cannotBeJudged, describeChange } from './schemas/finding.js';
import { partsOf, type Kind, type Schema } from './schemas/schema.js';

const locations = ['path', 'query', 'header', 'cookie'];
const permissions = ['allowEmptyValue', 'allowReserved'];
const judged = ['name', 'in', 'required', 'style', 'explode', 'schema', 'content', ...permissions];

/** Compares a request's parameters or a response's headers. */
export function compareParameters(comparison: Comparison, parent: Site, declared: Both<Parameters>): void {
  const olds = spreadObjects(comparison.documents.old, declared.old, declared.next);
  const nexts = spreadObjects(comparison.documents.next, declared.next, declared.old);
  for (const [key, either] of new Map([...nexts, ...olds])) {
    const [old, next] = [olds.get(key), nexts.get(key)];
    if ([old, next].some((parameter) => parameter?.source['x-keelson-version'] === true)) continue;
    const site = within(parent, `${either.location} ${either.name}`);
    if (old && next) compareParameter(comparison, site, { old, next });
    else reportUnpaired(comparison, site, either, next !== undefined);
  }
}

function reportUnpaired(comparison: Comparison, site: Site, parameter: Parameter, added: boolean): void {
  const { location, required, source } = parameter;
  const [noun, verb] = [site.side === 'response' ? 'header' : 'parameter', added ? 'added' : 'removed'];
  if (source.$ref !== undefined) return comparison.report(site, true, `A $ref was ${verb}${cannotBeJudged}.`);
  if (!locations.includes(location) || source.name === undefined || typeof (source.required ?? false) !== 'boolean') {
    return comparison.report(site, true, `A ${noun} with a malformed "in", "name" or "required" was ${verb}.`);
  }
  const breaking = site.sender === 'caller' ? added && required : !added;
  comparison.report(site, breaking, `${required ? 'A required' : 'An optional'} ${noun} was ${verb}.`);
}

function compareParameter(comparison: Comparison, site: Site, parameters: Both<Parameter>): void {
  const { old, next } = parameters;
  const { sent, received } = byRole(site, parameters);
  if (old.required !== next.required) {
    comparison.report(site, received.required, next.required ? 'It is now required.' : 'It is no longer required.');
  }
  for (const flag of permissions) {
    const [before, after] = [old, next].map(({ source }) => String(source[flag] === true));
    if (before !== after) comparison.report(site, sent.source[flag] === true, describeChange(flag, before, after));
  }
  comparison.compareOtherFields(site, { old: old.source, next: next.source }, judged);

  const [wasContent, isContent] = [old, next].map(({ source }) => source.content !== undefined);
  if (wasContent && isContent) compareContent(comparison, site, { old: old.source.content, next: next.source.content });
  else if (!wasContent && !isContent) compareStyledValues(comparison, site, parameters);
  else comparison.report(site, true, `It is now written by ${isContent ? 'a media type' : 'a style'}.`);
}

function compareStyledValues(comparison: Comparison, site: Site, parameters: Both<Parameter>): void {
  const { old, next } = parameters;
  const schemas = {
    old: comparison.readers.old.read(old.source.schema),
    next: comparison.readers.next.read(next.source.schema),
  };
  const { sent, received } = byRole(site, schemas);
  const kinds = kindsOf(sent);
  if (old.style !== next.style || old.explode !== next.explode) {
    const show = ({ style, explode }: Parameter): string => `${style}${explode ? ' (exploded)' : ''}`;
    const breaking = kinds.some((kind) => spelling(old, kind) !== spelling(next, kind));
    comparison.report(site, breaking, describeChange('style', show(old), show(next)));
  }
  // Where each item repeats the name, a lone value reads as a list of one.
  const becameList =
    spelling(byRole(site, parameters).received, 'array') === 'form exploded' &&
    kindsOf(received).join() === 'array' &&
    !kinds.some((kind) => kind === 'array' || kind === 'object');
  const list: Schema = { kinds: ['array'], items: sent, minItems: 1, maxItems: 1 };
  comparison.compareSchemas(
    site,
    { ...schemas, ...(becameList && { [sent === schemas.old ? 'old' : 'next']: list }) },
    'text',
  );
}

function kindsOf(schema: Schema): Kind[] {
  return possibleKinds(partsOf(schema));
}

/** A name for how a kind of value is written: two styles with the same name write it alike. */
function spelling({ style, explode }: Parameter, kind: Kind): string {
  const family = style === 'spaceDelimited' || style === 'pipeDelimited' ? 'form' : style;
  if (kind !== 'array' && kind !== 'object') return family;
  if (style === 'deepObject' || (style === 'simple' && kind === 'array')) return style;
  return explode ? `${family} exploded` : style;
}

/** An exploded object in a query is its properties; it is read so when the other document has no such object. */
function spreadObjects(document: OpenApiDocument, own: Parameters, other: Parameters): Parameters {
  const spread = [...own].flatMap(([key, parameter]) => {
    const { location, source } = parameter;
    const { type, properties, required, title, description, ...rest } = document.resolve(source.schema);
    const isPlain = type === 'object' && properties !== undefined && Object.keys(rest).length === 0;
    if (other.has(key) || !isPlain || spelling(parameter, 'object') !== 'form exploded')
      return [[key, parameter] as const];
    const members = Object.entries(objectOf(properties)).map(([name, schema]) => ({
      in: location,
      name,
      schema,
      required: listOf(required).includes(name),
    }));
    const listed = listParameters(document, members);
    const keepsItsRules = !parameter.required || members.some((member) => member.required);
    return keepsItsRules && [...listed.keys()].some((member) => other.has(member))
      ? [...listed]
      : [[key, parameter] as const];
  });
  return new Map(spread);
}
