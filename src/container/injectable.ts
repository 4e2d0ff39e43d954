// The compiler records a constructor's parameter types only if this was loaded before the class.
import 'reflect-metadata';
import type { AnyClass } from '../shapes/class.js';

const marked = new WeakSet<object>();

/** Lets a container make this class without a registration, and has the compiler record what its constructor needs. */
export function Injectable(): (target: AnyClass) => void {
  return markInjectable;
}

/** @internal */
export function markInjectable(target: AnyClass): void {
  marked.add(target);
}

/**
 * The mark is not inherited: a subclass may well be abstract.
 * @internal
 */
export function isInjectable(target: object): target is AnyClass {
  return marked.has(target);
}
