import { listsValuesOf, sameRule, without } from '../check/field-differences.js';
import type { FrozenField, FrozenRule } from '../frozen/frozen-version.js';

/** For each rule that only sets bounds: what it measures, and which arguments hold the least and the most. */
const bounds = new Map<string, readonly [measure: string, least?: number, most?: number]>([
  ['isLength', ['length', 0, 1]],
  ['minLength', ['length', 0]],
  ['maxLength', ['length', undefined, 0]],
  ['isByteLength', ['bytes', 0, 1]],
  ['min', ['value', 0]],
  ['max', ['value', undefined, 0]],
  ['arrayMinSize', ['size', 0]],
  ['arrayMaxSize', ['size', undefined, 0]],
]);

const typeRules = new Map([
  ['isString', ['string']],
  ['isBoolean', ['boolean']],
  ['isNumber', ['number', 'integer']],
]);

/** Whether every value that is present and valid in one field is surely valid in the other. */
export function admitsAll(to: FrozenField, from: FrozenField): boolean {
  if (from.nullable && !to.nullable) return false;
  if (from.unchecked && !to.unchecked) return false;
  const isWider = to.type === 'any' || (to.type === 'number' && from.type === 'integer');
  if (to.type !== from.type && !isWider) return false;
  if (to.values && (!from.values || without(from.values, to.values).length > 0)) return false;
  return (to.rules ?? []).every((rule) => listsValuesOf(to, rule) || isImplied(rule, from));
}

function isImplied(rule: FrozenRule, from: FrozenField): boolean {
  const rules = from.rules ?? [];
  if (rules.some((one) => sameRule(one, rule))) return true;
  if (rule.custom) return false;
  if (rule.args === undefined && rule.each === from.list && typeRules.get(rule.name)?.includes(from.type)) return true;
  const wanted = rangeOf(rule);
  if (wanted === undefined) return false;
  const known = rules.flatMap((one) => (one.each === rule.each && !one.conditional && rangeOf(one)) || []);
  const ranges = known.filter(({ measure }) => measure === wanted.measure);
  const least = Math.max(wanted.measure === 'value' ? -Infinity : 0, ...ranges.map((range) => range.least));
  return least >= wanted.least && Math.min(...ranges.map((range) => range.most)) <= wanted.most;
}

function rangeOf({
  name,
  args = [],
  custom,
}: FrozenRule): { measure: string; least: number; most: number } | undefined {
  const [measure, least, most] = (custom ? undefined : bounds.get(name)) ?? [];
  const limit = (at: number | undefined, otherwise: number): number => {
    const arg = at === undefined ? undefined : args[at];
    return typeof arg === 'number' ? arg : otherwise;
  };
  return measure === undefined ? undefined : { measure, least: limit(least, -Infinity), most: limit(most, Infinity) };
}
