import { canonical, isList } from '../json.js';
import { allKinds, partsOf, stated, type Kind, type Parts } from './schema.js';

/** An end of a range of numbers. An upper one is kept negated, so that a greater `limit` is always the tighter. */
export interface Bound {
  readonly limit: number;
  readonly exclusive: boolean;
}

const maxListedIntegers = 256;

export function kindOf(value: unknown): Kind {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'fraction';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  return value === null ? 'null' : isList(value) ? 'array' : 'object';
}

/** Kinds in the words of `type`. */
export function nameKinds(kinds: readonly Kind[]): string {
  const fraction = kinds.includes('integer') ? 'number' : 'number (with a fraction)';
  const distinct = kinds.filter((kind) => kind !== 'integer' || !kinds.includes('fraction'));
  return distinct.map((kind) => (kind === 'fraction' ? fraction : kind)).join(' or ');
}

/** The kinds that `type` leaves. */
export function typedKinds(parts: Parts): Kind[] {
  const lists = stated(parts, 'kinds');
  return allKinds.filter((kind) => lists.every((kinds) => kinds.includes(kind)));
}

/** The values that `enum` and `const` leave, if there is either. */
export function listedValues(parts: Parts): unknown[] | undefined {
  const [first, ...others] = stated(parts, 'values');
  return first && [...first].filter(([text]) => others.every((values) => values.has(text))).map(([, value]) => value);
}

/** The kinds that a value may have, as far as `type`, `enum` and `const` tell. */
export function possibleKinds(parts: Parts): Kind[] {
  const values = listedValues(parts);
  const whole = stated(parts, 'multipleOf').some(Number.isInteger);
  return typedKinds(parts).filter(
    (kind) => !(whole && kind === 'fraction') && (values?.some((value) => kindOf(value) === kind) ?? true),
  );
}

/** Every possible value of a kind, if they are few. */
export function possibleValues(parts: Parts, kind: Kind): unknown[] | undefined {
  const listed = listedValues(parts);
  if (listed) return listed.filter((value) => kindOf(value) === kind);
  if (kind === 'null') return [null];
  if (kind === 'boolean') return [true, false];
  if (kind !== 'integer') return undefined;
  const least = wholeBound(boundOf(parts, 1)).limit;
  const length = -wholeBound(boundOf(parts, -1)).limit - least + 1;
  return length <= maxListedIntegers ? Array.from({ length }, (_, offset) => least + offset) : undefined;
}

/** The lower bound for the sign 1, the upper for -1. */
export function boundOf(parts: Parts, sign: 1 | -1): Bound {
  const tightest = (limits: number[]): number => Math.max(...limits.map((limit) => limit * sign));
  const inclusive = tightest(stated(parts, sign === 1 ? 'minimum' : 'maximum'));
  const exclusive = tightest(stated(parts, sign === 1 ? 'exclusiveMinimum' : 'exclusiveMaximum'));
  return { limit: Math.max(inclusive, exclusive), exclusive: exclusive >= inclusive && exclusive > -Infinity };
}

/** The same bound for integers: `> 0` is `>= 1`. */
export function wholeBound({ limit, exclusive }: Bound): Bound {
  if (Math.abs(limit) >= Number.MAX_SAFE_INTEGER) return { limit, exclusive };
  return { limit: exclusive ? Math.floor(limit) + 1 : Math.ceil(limit), exclusive: false };
}

export function allowsValue(parts: Parts, value: unknown): boolean {
  const text = canonical(value);
  return stated(parts, 'values').every((values) => values.has(text));
}

/** Whether it is plain, without asking further questions, that no value satisfies all the parts. */
export function isPlainlyEmpty(parts: Parts): boolean {
  const crossed = (least: number[], most: number[]): boolean => Math.max(0, ...least) > Math.min(...most);
  return possibleKinds(parts).every((kind) => {
    if (kind === 'string') return crossed(stated(parts, 'minLength'), stated(parts, 'maxLength'));
    if (kind === 'array') return crossed(stated(parts, 'minItems'), stated(parts, 'maxItems'));
    if (kind === 'object')
      return stated(parts, 'required').some((names) => names.some((name) => isBarred(parts, name)));
    if (kind === 'null' || kind === 'boolean') return false;
    const [lower, upper] = [boundOf(parts, 1), boundOf(parts, -1)];
    return lower.limit > -upper.limit || (lower.limit === -upper.limit && (lower.exclusive || upper.exclusive));
  });
}

function isBarred(parts: Parts, name: string): boolean {
  const property = partsOf(...parts.map((part) => part.properties?.get(name)));
  return possibleKinds(property).length === 0 && !property.some((part) => part.readOnly ?? part.writeOnly);
}
