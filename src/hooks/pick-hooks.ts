import type { Container } from '../container/container.js';
import { disposeAll } from '../container/dispose-all.js';
import type { AnyClass } from '../shapes/class.js';
import { fits } from './hook-selector.js';
import { HookSlot } from './hook-slot.js';
import { isHook, type Hook } from './hook.js';
import type { Exports } from './import-hooks.js';
import { looksLikeClass } from './looks-like-class.js';

/** Which hooks to take from a module: those with this name, with one that fits a pattern, or one of a list. */
export type HookNames = string | RegExp | readonly (string | RegExp)[] | ((name: string) => boolean);

/**
 * The exported hooks that `names` asks for, each once. A class is made only if its hook's own name has to be read.
 * Throws cause and remedy if there is none.
 * @internal
 */
export async function pickHooks(
  exports: Exports,
  names: HookNames | undefined,
  container: Container,
): Promise<HookSlot[]> {
  const labels = new Map<Hook | AnyClass, string[]>();
  for (const [name, exported] of exports) {
    // "default" is no name that its author chose, and patterns must not match it.
    const chosen = name === 'default' ? [] : [name];
    for (const value of hooksIn(exported)) labels.set(value, [...(labels.get(value) ?? [value.name]), ...chosen]);
  }
  const slots = [...labels.keys()].map((source) => new HookSlot(source, container));
  const isBase = ({ source }: HookSlot): boolean =>
    typeof source === 'function' && slots.some((other) => other.source !== source && other.isOf(source));

  const select = (pattern: string | RegExp | ((name: string) => boolean)): HookSlot[] => {
    const test = typeof pattern === 'function' ? pattern : (name: string): boolean => fits(name, pattern);
    // A predicate is shown a hook's own name alone, or one that leaves a name out would pass the hook by another.
    const labelled = typeof pattern === 'function' ? [] : slots.filter(({ source }) => labels.get(source)?.some(test));
    if (typeof pattern === 'string' && labelled.length > 0) return labelled;
    const found = slots.filter((slot) => {
      // An abstract base looks like any class, but its instance has no name.
      if (labelled.includes(slot)) return !isBase(slot) || slot.tryHook() !== undefined;
      const hook = slot.tryHook();
      return hook !== undefined && test(hook.name);
    });
    if (found.length > 0) return found;
    const known = slots.map((slot) => slot.tryHook()?.name ?? slot.source.name).map((name) => JSON.stringify(name));
    if (known.length === 0) throw new Error('It exports no hook. Export a class or object with "name" and "invoke".');
    const asked =
      typeof pattern === 'string'
        ? JSON.stringify(pattern)
        : typeof pattern === 'function'
          ? 'the predicate'
          : String(pattern);
    throw new Error(`No hook there matches ${asked}. It has ${known.join(', ')}.`);
  };

  let picked: HookSlot[] = [];
  try {
    picked = [...new Set([names ?? /(?:)/].flat().flatMap(select))];
    return picked;
  } finally {
    await disposeAll(
      slots.filter((slot) => looksLikeClass(slot.source) && !picked.includes(slot)).map((slot) => slot.owned),
    );
  }
}

function hooksIn(exported: unknown): (Hook | AnyClass)[] {
  const values: unknown[] = Array.isArray(exported) ? exported : [exported];
  return values.filter((value) => isHook(value) || isHookClass(value));
}

function isHookClass(value: unknown): value is AnyClass {
  // An `invoke` written as a field is not on the prototype.
  return (
    looksLikeClass(value) &&
    ('invoke' in value.prototype || /\binvoke\s*=[^=]/.test(Function.prototype.toString.call(value)))
  );
}
