import { AsyncLocalStorage } from 'node:async_hooks';
import { ancestry, type AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import { compileSelector, type HookSelector } from './hook-selector.js';
import type { HookSlot } from './hook-slot.js';

/**
 * Which hooks to skip.
 * @internal
 */
export type Ignored = (slot: HookSlot) => boolean;

/** One marked call. Timers and connections that it starts inherit it, so it has to say when it is over. */
interface Stretch {
  readonly ignored: Ignored;
  readonly outer: Stretch | undefined;
  running: boolean;
}

// While it is on, Node 20 tracks every promise in the process, so it is on only while a marked call runs.
const stretches = new AsyncLocalStorage<Stretch>();
let runningCount = 0;
let willSwitchOff = false;
const handlerMarks = new WeakMap<object, Ignored[]>();

/**
 * Skips hooks while this method runs, or any method of this class: all hooks, or those named or of a class. It holds
 * across awaits, for this call alone. On a handler or its `handle`, it also skips the hooks around the handler.
 */
export function IgnoreHooks(
  ...hooks: HookSelector[]
): (target: object, member?: string | symbol, descriptor?: PropertyDescriptor) => void {
  const ignored: Ignored = hooks.length === 0 ? () => true : compileSelector(hooks, '@IgnoreHooks(...)');
  return (target, member, descriptor) => {
    const owner = typeof target === 'function' ? target : target.constructor;
    if (member === undefined) {
      // Without a member, a decorator is on a class.
      wrapMethods(owner as AnyClass, ignored);
    } else if (typeof descriptor?.value === 'function') {
      descriptor.value = wrap(descriptor.value as Method, ignored);
    } else {
      throw new ProjectError([
        `${owner.name}.${String(member)}:\n  @IgnoreHooks works on methods and classes. Make this a method.`,
      ]);
    }
    if (member === undefined || (member === 'handle' && owner !== target)) {
      handlerMarks.set(owner, [...(handlerMarks.get(owner) ?? []), ignored]);
    }
  };
}

/**
 * What the marks on a handler's class and on its `handle` ignore together, inherited ones included.
 * @internal
 */
export function ignoredBy(handler: AnyClass): Ignored | undefined {
  const marks = ancestry(handler).flatMap((owner) => handlerMarks.get(owner) ?? []);
  return marks.length === 0 ? undefined : (slot) => marks.some((ignored) => ignored(slot));
}

/**
 * Skips these hooks, and those skipped already, until `work` returns or its promise settles.
 * @internal
 */
export function whileIgnoring<T>(ignored: Ignored | undefined, work: () => T): T {
  if (ignored === undefined) return work();
  let outer = stretches.getStore();
  // Or a method that schedules itself again would keep every earlier call.
  while (outer && !outer.running) outer = outer.outer;
  const stretch: Stretch = { ignored, outer, running: true };
  let result: T | undefined;
  runningCount += 1;
  try {
    result = stretches.run(stretch, work);
    // `finally` gives a promise of the same value.
    return result instanceof Promise ? (result.finally(() => end(stretch)) as T) : result;
  } finally {
    if (!(result instanceof Promise)) end(stretch);
  }
}

function end(stretch: Stretch): void {
  stretch.running = false;
  runningCount -= 1;
  if (runningCount > 0 || willSwitchOff) return;
  // Calls come in bursts, and switching off and on between two of them would cost more than it saves.
  willSwitchOff = true;
  queueMicrotask(() => {
    willSwitchOff = false;
    if (runningCount === 0) stretches.disable();
  });
}

/**
 * What the calls that are running now, around this one, ignore.
 * @internal
 */
export function ignoredNow(): Ignored | undefined {
  const marks: Ignored[] = [];
  for (let stretch = stretches.getStore(); stretch; stretch = stretch.outer) {
    if (stretch.running) marks.push(stretch.ignored);
  }
  return marks.length > 1 ? (slot) => marks.some((ignored) => ignored(slot)) : marks[0];
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

function wrap(method: Method, ignored: Ignored): Method {
  const wrapper: Method = function (...args) {
    return whileIgnoring(ignored, () => method.apply(this, args));
  };
  return Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
}

function wrapMethods(target: AnyClass, ignored: Ignored): void {
  const seen = new Set<PropertyKey>(['constructor']);
  for (const owner of ancestry(target)) {
    // Every class has a prototype, and a member that is a function is a method.
    const prototype = owner.prototype as object;
    for (const member of Reflect.ownKeys(prototype)) {
      const descriptor = Object.getOwnPropertyDescriptor(prototype, member);
      if (!seen.has(member) && typeof descriptor?.value === 'function') {
        const value = wrap(descriptor.value as Method, ignored);
        Object.defineProperty(target.prototype, member, { ...descriptor, value });
      }
      seen.add(member);
    }
  }
}
