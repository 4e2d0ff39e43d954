import type { Field, Side, Values } from '../../shapes/shape.js';
import { isValues, valueAt } from '../../shapes/values.js';
import type { Sampler } from '../samples/sampler.js';
import type { Conversion } from './conversion.js';
import { canonical, toJson, type Json } from './json.js';

/** Values on which two ways to split, trim, round or format are likely to part. */
function tellingValues({ type }: Field): unknown[] {
  if (type.kind === 'string') return ['Ada King Lovelace', ' Two  Gaps ', ' First', 'a,b;c-d_e.f/g:h', 'ÉßЖ 12.50'];
  if (type.kind === 'integer') return [7, 149, 1999, 12_345, -151];
  if (type.kind === 'number') return [19.99, 0.07, 1.005, 2.5, 1234.56, -2.5];
  return type.kind === 'date' ? [new Date('2021-12-31T11:59:59.999Z')] : [];
}

/** How many values of one field are kept for a function, beyond those that show a new case. */
const mostPerField = 16;
const longest = 4000;

/** A few small inputs that between them show what a version's changes do to one model. */
export function pickSamples(sampler: Sampler, conversion: Conversion): Json[] {
  const { from, to, side, direction } = conversion;
  const transitions = from.timeline.between(from.state, to.state);
  const named = new Set(transitions.flatMap((one) => [...one.oldFields, ...one.newFields].map(({ name }) => name)));
  const functions = transitions.map(({ step }) => step.verb).filter((verb) => hasFunction(verb, direction));
  // These get the whole model.
  const readsAll = functions.some(({ kind }) => kind === 'removed' || kind === 'was');
  const fields = from.fields.filter(({ name }) => readsAll || named.has(name));

  const drawn = sampler.of(from, side).draw({ seed: 1, runs: functions.length > 0 ? 12 : 4 });
  const candidates: Values[] = [
    ...tellingModels(sampler, conversion, drawn[0]?.data, fields, side),
    ...drawn.map(({ data }) => data),
  ];
  const cases = new Set<string>();
  const values = new Map(fields.map(({ name }) => [name, new Set<string>()]));
  const picked: Json[] = [];
  for (const data of candidates) {
    const json = toJson(data);
    if (picked.length > 0 && JSON.stringify(json).length > longest) continue;
    let isNew = picked.length === 0;
    // Two fields that hold the same value would hide a swap of their names.
    const texts = fields.map(({ name }) => canonical(toJson(valueAt(data, name))));
    const own = [
      ...fields.flatMap((field) => casesOf(field, valueAt(data, field.name))),
      ...distinctions(texts, named.size),
    ];
    for (const one of own) if (!cases.has(one)) isNew = Boolean(cases.add(one));
    for (const [at, { name }] of functions.length > 0 ? fields.entries() : []) {
      const [seen, text = ''] = [values.get(name), texts[at]];
      const isCarried = readsAll && to.fields.some((field) => field.name === name);
      const most = isCarried ? mostPerField / 4 : mostPerField;
      if (seen && seen.size < most && !seen.has(text)) isNew = Boolean(seen.add(text));
    }
    if (isNew) picked.push(json);
  }
  return picked;
}

function hasFunction(verb: object, direction: 'up' | 'down'): boolean {
  const options: Values = { ...verb };
  return typeof options[direction] === 'function' || (direction === 'down' && typeof options.olderSee === 'function');
}

/** The plainest model with each telling value in turn, as far as the rules allow. */
function tellingModels(
  sampler: Sampler,
  { from }: Conversion,
  plainest: Values | undefined,
  fields: readonly Field[],
  side: Side,
): Values[] {
  if (plainest === undefined) return [];
  const varied = fields.flatMap((field) =>
    tellingValues(field).map((value) => ({ ...plainest, [field.name]: field.list ? [value] : value })),
  );
  return [plainest, ...varied.map((values) => sampler.accept(from, side, values)?.data).filter(isValues)];
}

function casesOf({ name, type, values }: Field, value: unknown): string[] {
  if (value === undefined || value === null) return [`${name} ${String(value)}`];
  return [value].flat().map((item) => {
    if (type.kind === 'union' && isValues(item)) return `${name} ${String(valueAt(item, type.discriminator))}`;
    return values || typeof item === 'boolean' ? `${name} ${JSON.stringify(item)}` : name;
  });
}

function distinctions(texts: readonly string[], named: number): string[] {
  if (named < 2 || texts.length > 12) return [];
  return texts.flatMap((text, one) =>
    texts.flatMap((other, at) => (at > one && other !== text ? [`${one}≠${at}`] : [])),
  );
}
