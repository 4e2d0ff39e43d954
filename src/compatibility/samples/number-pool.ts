import fc from 'fast-check';
import type { Rule } from '../../shapes/rule.js';
import { isValues } from '../../shapes/values.js';
import { constraintsOf, limitsOf } from './constraints-of.js';
import type { Pool } from './pool.js';

const safe = Number.MAX_SAFE_INTEGER;
const whole = [0, 1, -1, 2, 3, 7, 10, 29, 57, 99, 100, 101, 1999, 2 ** 31, -(2 ** 31) - 1, 2 ** 32 + 1];
// Multiplied by a power of ten, several of these land just beside a whole number.
const fractions = [0.5, -0.5, 0.1, 0.01, 0.07, 0.29, 1.1, 4.35, 19.99, -19.99, 1.005, 0.001, 0.1 + 0.2, 1 / 3, 1e-7];

/** Candidates for a number: each bound, its neighbours, and values that show faults of rounding. */
export function numberPool(rules: readonly Rule[], isInteger: boolean): Pool {
  const has = (name: string): boolean => constraintsOf(rules, name).length > 0;
  const reach = has('isLatitude') ? 90 : has('isLongitude') ? 180 : safe;
  const low = Math.max(has('isPositive') ? 0 : -reach, ...limitsOf(rules, 'min'));
  const high = Math.min(has('isNegative') ? 0 : reach, ...limitsOf(rules, 'max'));
  const divisors = constraintsOf(rules, 'isDivisibleBy').map((divisor) => Math.abs(Math.trunc(Number(divisor))) || 1);
  const multiple = divisors.reduce((one, other) => (one * other) / commonDivisor(one, other), 1);
  const stated = constraintsOf(rules, 'isNumber').map((options) => isValues(options) && options.maxDecimalPlaces);
  const places =
    isInteger || has('isDivisibleBy') ? 0 : Math.min(9, ...stated.filter((one) => typeof one === 'number'));
  const step = multiple / 10 ** places;
  const onGrid = (value: number): number =>
    (places === 0 ? Math.round(value / step) * step : Number(value.toFixed(places))) + 0;
  const inward = (bound: number, sign: number): number[] =>
    [0, 1, 2].map((steps) => onGrid(bound + sign * steps * step));

  const [bottom, top] = [
    [low, ...inward(low, 1)],
    [high, ...inward(high, -1)],
  ];
  const isInside = (value: number): boolean => value >= low && value <= high && onGrid(value) === value;
  const plainest = [multiple, ...bottom.filter(() => low > 0), ...top.filter(() => high <= 0), 0].find(isInside);
  const near = Math.min(Math.max(0, low), high);
  const between = (from: number, to: number): fc.Arbitrary<number> =>
    fc.noBias(fc.nat(2 ** 30)).map((share) => onGrid(from + ((to - from) * share) / 2 ** 30));
  return {
    edges: [
      ...[plainest ?? low, top.find(isInside) ?? high, ...bottom, ...top, onGrid((low + high) / 2)],
      ...whole.map((value) => value * multiple),
      ...(isInteger ? [] : [...fractions, ...fractions.map((value) => onGrid(near + value)), 1e21, -1e21]),
    ],
    arbitrary: fc.oneof(between(low, high), between(Math.max(low, near - 1000), Math.min(high, near + 1000))),
  };
}

function commonDivisor(one: number, other: number): number {
  return other > 0 ? commonDivisor(other, one % other) : one;
}
