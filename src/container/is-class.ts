import type { AnyClass } from '../shapes/class.js';

/** Whether this was written with `class`, as against any other function. */
export function isClass(value: unknown): value is AnyClass {
  return typeof value === 'function' && /^class\b/.test(Function.prototype.toString.call(value));
}
