import fc from 'fast-check';
import type { Rule } from '../../shapes/rule.js';
import { constraintsOf } from './constraints-of.js';
import type { Pool } from './pool.js';

const day = 86_400_000;
const [first, last] = [Date.parse('0001-01-01T00:00:00Z'), Date.parse('9999-12-31T23:59:59.999Z')];
const notable = ['2024-02-29T12:30:45.678Z', '1970-01-01', '1969-12-31T23:59:59.999Z', '2038-01-19T03:14:08Z'];

/** Candidates for a date, within the years that the wire can hold. */
export function datePool(rules: readonly Rule[]): Pool {
  const low = Math.max(first, ...constraintsOf(rules, 'minDate').flatMap((bound) => timeOf(bound, 1)));
  const high = Math.min(last, ...constraintsOf(rules, 'maxDate').flatMap((bound) => timeOf(bound, -1)));
  const middle = Math.min(Math.max(Date.parse('2025-01-01'), low), high);
  const times = [middle, high, low, low + 1, high - 1, middle + day, middle - day, ...notable.map(Date.parse)];
  const [from, to] = [Math.max(low, middle - 20_000 * day), Math.min(high, middle + 20_000 * day)];
  return {
    edges: times.filter((time) => time >= first && time <= last).map((time) => new Date(time)),
    arbitrary: fc.date({ min: new Date(from), max: new Date(Math.max(from, to)), noInvalidDate: true }),
  };
}

/** A bound that a function gives may move with the clock, so a whole day inside it is taken. */
function timeOf(bound: unknown, inward: 1 | -1): number[] {
  const date: unknown = typeof bound === 'function' ? Reflect.apply(bound, undefined, []) : bound;
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) return [];
  return [date === bound ? date.getTime() : (Math.floor(date.getTime() / day) + 2 * inward) * day];
}
