import { entryOf } from './entry-of.js';

const texts = new WeakMap<object, string>();
const onFields = new WeakMap<object, Map<unknown, string[]>>();

/**
 * Marks what only the author can write in a drafted migration: a default, a function, or a field's decorator. The api
 * refuses to start, naming the file and line, until it is replaced.
 */
export function todo(what: string): (...args: unknown[]) => never {
  const text = `${what} Write it in place of the todo()${placeIn(new Error().stack)}.`;
  const gap = (...[prototype, property]: unknown[]): never => {
    // Only as a decorator is it given a property.
    if (typeof property !== 'string' || typeof prototype !== 'object' || prototype === null) throw new Error(text);
    const fields = entryOf(onFields, prototype.constructor, () => new Map<unknown, string[]>());
    entryOf(fields, property, () => []).unshift(text);
    // `never` lets it stand for a function of any type; a decorator must return nothing.
    return undefined as never;
  };
  texts.set(gap, text);
  return gap;
}

/** The place and text of a gap, if the value is one. */
export function todoText(value: unknown): string | undefined {
  return typeof value === 'function' ? texts.get(value) : undefined;
}

/** Those of the gaps that decorate a class's field. */
export function todosOn(model: object, property: string): readonly string[] {
  return onFields.get(model)?.get(property) ?? [];
}

/** The file and line of the second frame, which is the caller's. */
function placeIn(stack = ''): string {
  const frames = stack.split('\n').filter((line) => /:\d+:\d+\)?$/.test(line));
  const [, file, line] = /((?:file:\/\/|https?:|\/|\b\w:\\).*):(\d+):\d+\)?$/.exec(frames[1] ?? '') ?? [];
  if (file === undefined) return '';
  return ` at ${file.startsWith('file:') ? decodeURIComponent(new URL(file).pathname) : file}:${line}`;
}
