import { inspect } from 'node:util';
import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import type { HookSlot } from './hook-slot.js';
import { isHook, type Hook } from './hook.js';
import { looksLikeClass } from './looks-like-class.js';

type One<Args extends unknown[]> = string | RegExp | AnyClass | Hook<Args> | ((hook: Hook<Args>) => boolean);

/** Picks hooks: by name, by a pattern of names, by class, the hook itself, by a predicate, or by any of a list. */
export type HookSelector<Args extends unknown[] = unknown[]> = One<Args> | readonly One<Args>[];

/**
 * A selector as a test. Only names and predicates need a lazy hook to be made.
 * @internal
 */
export function compileSelector(selector: unknown, place: string): (slot: HookSlot) => boolean {
  if (Array.isArray(selector)) {
    const tests = selector.map((one) => compileSelector(one, place));
    return (slot) => tests.some((test) => test(slot));
  }
  if (typeof selector === 'string' || selector instanceof RegExp) {
    return (slot) => (slot.alias !== undefined && fits(slot.alias, selector)) || fits(slot.hook.name, selector);
  }
  if (looksLikeClass(selector)) return (slot) => slot.isOf(selector);
  // Any other function is the predicate that the type asks for.
  if (typeof selector === 'function') return (slot) => Boolean((selector as (hook: Hook) => unknown)(slot.hook));
  if (isHook(selector)) return (slot) => slot.holds(selector);
  const hint = selector === undefined ? ' If that should be a class, look for a circular import.' : '';
  throw new ProjectError([
    `${place}:\n  ${inspect(selector, { depth: 0 })} picks no hooks. Give a name, a RegExp, a class, a hook or a predicate.${hint}`,
  ]);
}

/** @internal */
export function fits(name: string, pattern: string | RegExp): boolean {
  // Unlike `test`, `search` does not carry a global RegExp's position from one name to the next.
  if (typeof pattern !== 'string') return name.search(pattern) >= 0;
  // Editors differ in how they save an accent.
  return name === pattern || name.normalize() === pattern.normalize();
}
