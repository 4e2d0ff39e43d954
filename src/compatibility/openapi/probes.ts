import { alwaysHolds } from '../../shapes/declared-model.js';
import { compileRule, type Rule } from '../../shapes/rule.js';
import type { Field, Transform } from '../../shapes/shape.js';
import { kindOf } from '../../shapes/values.js';

// Authors' functions cannot be read, only tried. These probes recognise the common idioms; the rest stays opaque.

const everyKind: readonly unknown[] = ['', 'a', 0, 1, -1.5, false, true, [], ['a'], {}];

/** Whether a field's `@ValidateIf` only lets off null or absence, as `value !== null` does. */
export function sparesOnlyBlanks({ conditions, property }: Field): boolean {
  return conditions.every((condition) => everyKind.every((value) => alwaysHolds(condition, property, value)));
}

const samples = new Map<string, unknown>(Object.entries({ string: '1', integer: 1, number: 1, boolean: true }));

/** Whether transforms give a value of the field's type for one, as trimming does and splitting does not. */
export function keepsType({ type, list, values }: Field, transforms: readonly Transform[]): boolean {
  const item = values?.[0] ?? samples.get(type.kind);
  const sample = list ? [item] : item;
  const transformed = (): unknown => transforms.reduce((value, transform) => transform(value, {}), sample);
  return item !== undefined && attempt(() => kindOf(transformed()).replace('fraction', 'number') === kindOf(sample));
}

/** Whether `@ArrayUnique` compares the items themselves. Its `identifier` is not among its constraints. */
export function comparesItems(rule: Rule): boolean {
  const passes = compileRule(rule);
  let isRead = false;
  const watched = new Proxy({}, { get: () => void (isRead = true) });
  return passes([watched, 'a', 'A', ' a', 1, '1', 1.25, -1]) && !isRead;
}

function attempt(test: () => unknown): boolean {
  try {
    return Boolean(test());
  } catch {
    return false;
  }
}
