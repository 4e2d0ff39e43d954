import { isClass } from '../container/is-class.js';
import type { AnyClass } from '../shapes/class.js';

/** Tells a class from a predicate, also one that was compiled to a function: its prototype has more than a constructor. */
export function looksLikeClass(value: unknown): value is AnyClass {
  if (typeof value !== 'function') return false;
  const prototype: unknown = value.prototype;
  if (typeof prototype !== 'object' || prototype === null) return false;
  return 'invoke' in prototype || Reflect.ownKeys(prototype).length > 1 || isClass(value);
}
