import type { AnyClass } from './class.js';

// Registered, so that every copy of Keelson in a process uses this key, each with a value of its own.
const key = Symbol.for('keelson.copy');
const thisCopy = {};

/** Notes that this copy of Keelson decorated the class. What it recorded of the class, no other copy can read. */
export function markAsOwn(target: AnyClass): void {
  if (!Object.hasOwn(target, key)) Object.defineProperty(target, key, { value: thisCopy });
}

/** The fault to tell if another copy of Keelson decorated the class. */
export function otherCopyFault(target: AnyClass): string | undefined {
  if (!Object.hasOwn(target, key) || Reflect.get(target, key) === thisCopy) return undefined;
  return (
    `${target.name} was decorated by another copy of keelson, and copies cannot read each other's decorators.\n` +
    '  "npm ls keelson" shows both. Run "npm dedupe"; a package of shared contracts lists keelson as a peer dependency.'
  );
}
