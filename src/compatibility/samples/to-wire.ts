import type { Values } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';

/** A copy of data as JSON holds it: dates are text, and what is undefined is left out. */
export function toWire(value: Values): Values;
export function toWire(value: unknown): unknown;
export function toWire(value: unknown): unknown {
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value)) return value.map((item) => toWire(item));
  if (!isValues(value)) return value;
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(present.map(([key, item]) => [key, toWire(item)]));
}
