import { isNested, modelsOf } from '../../shapes/shape.js';
import type { Coverage, Spot } from './cover.js';
import type { ModelValues } from './model-values.js';

/** Something about a field that samples do not show. */
export interface Omission {
  readonly model: string;
  readonly field: string;
  /** With the remedy, if there is one. */
  readonly reason: string;
}

/** The fields that got no value. */
export function omissionsOf({ spots, filled }: Coverage, models: ModelValues): Omission[] {
  function reasonsFor({ shape, field }: Spot): string[] {
    // Where a model has no value at all, only the fields that cause that are named.
    const isLacking =
      models.least(shape) === undefined ? models.stuckAt(shape).includes(field.name) : !filled.has(field);
    if (!isLacking) return [];
    if (isNested(field.type) && modelsOf(field.type).every((inner) => models.least(inner) === undefined)) {
      const names = modelsOf(field.type).map(({ name }) => name);
      return [`No valid ${names.join(' or ')} could be made for it.`];
    }
    const rules = [...new Set(field.rules.map(({ name }) => name))].join(', ') || 'the rules around it';
    return [`No value was found that passes ${rules}. Give it one: @Describe('…', { example }).`];
  }
  return spots.flatMap((spot) =>
    reasonsFor(spot).map((reason) => ({ model: spot.shape.name, field: spot.field.name, reason })),
  );
}
