import type { Values } from './shape.js';

/** An object that can be a model: not null, not a list, not a date. */
export function isValues(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** Whether every object seems to have this key, as with `constructor`, so that plain access would be wrong. */
export function isInheritedKey(key: string): boolean {
  return key in Object.prototype;
}

/** Reads a key, treating `__proto__`, `constructor` and their like as keys like any other. */
export function valueAt(values: Values, key: string): unknown {
  return isInheritedKey(key) && !Object.hasOwn(values, key) ? undefined : values[key];
}

export function setValue(values: Values, key: string, value: unknown): void {
  if (key !== '__proto__') values[key] = value;
  else Object.defineProperty(values, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A deep copy of lists, dates and plain objects. Anything else is shared. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Date) return new Date(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]));
}

/** Whether `await` would wait for this: query builders and other libraries' promises count. */
export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

/** Names a value's kind for an error, without quoting the value. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : 'a date';
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value === 'number' && !Number.isInteger(value)) return 'a fraction';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
