import { modelsOf, type Field, type Shape, type Values } from '../../shapes/shape.js';
import { hasModelRules, type ModelValues } from './model-values.js';

/** A field of a model, somewhere inside the value being made. */
export interface Spot {
  readonly shape: Shape;
  readonly field: Field;
}

export interface Coverage {
  readonly values: readonly Values[];
  /** Every field that was met. */
  readonly spots: readonly Spot[];
  /** Those that some value fills. */
  readonly filled: ReadonlySet<Field>;
}

interface Visit {
  readonly shape: Shape;
  readonly around: readonly Shape[];
  /** Builds the whole value around a value of this shape. */
  readonly embed: (inner: Values) => Values | undefined;
}

/** Every model is visited once. Up to this many visits, it is also visited in each further place where it occurs. */
const mostVisits = 40;

/** Each edge case of each field at any depth, one at a time. The count grows with the fields, not their product. */
export function cover(root: Shape, models: ModelValues): Coverage {
  const values: Values[] = [];
  const spots = new Map<Field, Spot>();
  const filled = new Set<Field>();
  const visits: Visit[] = [{ shape: root, around: [], embed: (whole) => whole }];
  const seen = new Set([root]);

  for (const { shape, around, embed } of visits) {
    const add = (inner: Values | undefined): boolean => {
      const whole = inner && embed(inner);
      return whole !== undefined && values.push(whole) > 0;
    };
    const bases = models.bases(shape);
    bases.forEach(add);
    for (const one of models.fields(shape)) {
      const { field } = one;
      spots.set(field, { shape, field });
      for (const value of [...one.edges, ...one.blanks]) {
        const isAdded = add(models.with(shape, field, value));
        if (isAdded && value !== undefined && value !== null && !one.isBarren) filled.add(field);
        // Among filled siblings too: a lone blank is another case than all blank, and a condition may turn on it.
        const isSwitch = value === undefined || value === null || typeof value === 'boolean' || field.values;
        if (isSwitch || hasModelRules(shape)) add(models.with(shape, field, value, bases.slice(1, 2)));
      }
      if (models.side === 'request' && field.type.kind === 'model' && !field.checksInside) {
        // Without @ValidateNested nothing is asked of what it holds.
        add(models.with(shape, field, one.holding({})));
      }
      for (const inner of modelsOf(field.type)) {
        const isSpare = visits.length < mostVisits && [...around, shape].filter((one) => one === inner).length < 3;
        if (seen.has(inner) && !isSpare) continue;
        seen.add(inner);
        const embedInner = (item: Values): Values | undefined => {
          const held = one.holding(item);
          const outer = held === undefined ? undefined : models.with(shape, field, held);
          if (outer !== undefined) filled.add(field);
          return outer && embed(outer);
        };
        visits.push({ shape: inner, around: [...around, shape], embed: embedInner });
      }
    }
  }
  return { values, spots: [...spots.values()], filled };
}
