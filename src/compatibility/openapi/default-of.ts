import type { Field } from '../../shapes/shape.js';

/** A field's default as JSON data; `undefined` if it has none, or one that differs from call to call or day to day. */
export function defaultOf({ initial }: Field): unknown {
  if (initial === undefined) return undefined;
  try {
    const read = (): string | undefined => JSON.stringify(initial());
    const [text, ...again] = [read(), read(), read(), inThePast(read)];
    return text !== undefined && again.every((other) => other === text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

// Over a year, and no whole number of any unit, so that every part of a date differs.
const shift = 401 * 86_400_000 + 5 * 3_600_000 + 7 * 60_000 + 11_013;

/** Two readings in a row agree on "today". The clock is put back before any other code can run. */
function inThePast<T>(read: () => T): T {
  const real = Date;
  const now = (): number => real.now() - shift;
  const shifted = new Proxy(real, {
    construct: (target, given): object => Reflect.construct(target, given.length === 0 ? [now()] : given) as Date,
    get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
  });
  Reflect.set(globalThis, 'Date', shifted);
  try {
    return read();
  } finally {
    Reflect.set(globalThis, 'Date', real);
  }
}
