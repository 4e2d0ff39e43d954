import type { Values } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';

type Test<Value = unknown> = (value: Value) => boolean;

const mostTries = 5000;

/**
 * A small value for which `holds` is still true. It works from the value alone, so an edge case shrinks as well as a
 * random one; and `holds` knows the rules, so the result is as valid as the start.
 */
export function shrink(start: Values, holds: Test<Values>): Values {
  let tries = 0;
  const bounded: Test<Values> = (values) => ++tries <= mostTries && holds(values);
  // A second pass takes what the first set free.
  return shrinkObject(shrinkObject(start, bounded), bounded);
}

function shrinkValue(value: unknown, holds: Test): unknown {
  if (typeof value === 'string') return shrinkText(value, holds);
  if (typeof value === 'number') return shrinkNumber(value, holds);
  if (Array.isArray(value)) return shrinkList(value, holds);
  return isValues(value) ? shrinkObject(value, holds) : value;
}

function shrinkObject(start: Values, holds: Test<Values>): Values {
  let values = start;
  for (const key of Object.keys(start)) {
    const { [key]: _, ...rest } = values;
    if (holds(rest)) values = rest;
  }
  // The largest first, as every later try is then cheaper.
  const size = ([, value]: [string, unknown]): number => JSON.stringify(value)?.length ?? 0;
  for (const [key, value] of Object.entries(values).sort((one, other) => size(other) - size(one))) {
    values = { ...values, [key]: shrinkValue(value, (smaller) => holds({ ...values, [key]: smaller })) };
  }
  return values;
}

function shrinkList(start: readonly unknown[], holds: Test): unknown[] {
  let items = shorten(start, holds);
  for (const [at, item] of items.slice(0, 10).entries()) {
    items = items.with(
      at,
      shrinkValue(item, (smaller) => holds(items.with(at, smaller))),
    );
  }
  return items;
}

function shrinkText(start: string, holds: Test): string {
  const text = shorten([...start], (characters) => holds(characters.join(''))).join('');
  const plain = 'a'.repeat([...text].length);
  return plain !== text && holds(plain) ? plain : text;
}

/** Cuts off ever smaller pieces at either end, then single items of what is short enough. */
function shorten<Item>(start: readonly Item[], holds: Test<Item[]>): Item[] {
  let items = [...start];
  for (let cut = 2 ** Math.ceil(Math.log2(items.length + 1)); cut >= 1; cut /= 2) {
    if (items.length > 0) items = [items.slice(0, -cut), items.slice(cut)].find(holds) ?? items;
  }
  for (let at = items.length <= 30 ? items.length - 1 : -1; at >= 0; at--) {
    if (holds(items.toSpliced(at, 1))) items = items.toSpliced(at, 1);
  }
  return items;
}

function shrinkNumber(start: number, holds: Test): number {
  const rounded = [0, 1, 2, 3].flatMap((places) => [
    Number(start.toFixed(places)),
    Number((start % 1).toFixed(places)),
  ]);
  let value = [0, 1, ...rounded.map((one) => one + 0)].find(holds) ?? start;
  const places = Math.min(String(value).split('.')[1]?.length ?? 0, 20);
  for (let cut = 2 ** Math.floor(Math.log2(Math.abs(value))); cut >= 1; cut /= 2) {
    const nearer = Number((value - Math.sign(value) * cut).toFixed(places));
    if (cut <= Math.abs(value) && holds(nearer)) value = nearer;
  }
  return value;
}
