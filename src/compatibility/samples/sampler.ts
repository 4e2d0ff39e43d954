import fc from 'fast-check';
import { entryOf } from '../../shapes/entry-of.js';
import { fieldsOf, modelsOf, type Field, type Shape, type Side, type Values } from '../../shapes/shape.js';
import { copyOf, isValues } from '../../shapes/values.js';
import type { Models } from '../../versions/models.js';
import { cover } from './cover.js';
import { Judge } from './judge.js';
import { ModelValues } from './model-values.js';
import { omissionsOf, type Omission } from './omissions-of.js';
import type { SampleOptions } from './sample-options.js';
import { toWire } from './to-wire.js';

/** One valid value of a model. */
export interface Sample {
  /** Wire names and real dates. For a request it is what validation gives: transformed, with initialisers filled in. */
  readonly data: Values;
  /** JSON. For a request it is what a caller sends; a response's `@Transform` has not run on it. */
  readonly wire: Values;
}

export interface Samples {
  /** The edge cases, the plainest first. They are the same for every seed. Empty if no valid value was found. */
  readonly edges: readonly Sample[];
  /** `undefined` if no valid value was found. */
  readonly arbitrary: fc.Arbitrary<Sample> | undefined;
  /** What could not be generated or judged. Show it: it is what the samples say nothing about. */
  readonly omissions: readonly Omission[];
  /** The edge cases, then `runs` random samples. */
  draw(options: { readonly seed: number; readonly runs: number }): Sample[];
}

/** About how many models a random sample may hold. */
const room = 128;

/** Makes valid values of one api's shapes. Keep one for a whole task: it works out each field and model once. */
export class Sampler {
  readonly judge: Judge;
  readonly #models: Record<Side, ModelValues>;
  readonly #loose = new WeakMap<readonly Field[], Shape>();

  /** `models` is `history.models`. */
  constructor(models: Models, options: SampleOptions = {}) {
    this.judge = new Judge(models);
    this.#models = {
      request: new ModelValues('request', this.judge, options),
      response: new ModelValues('response', this.judge, options),
    };
  }

  of(shape: Shape, side: Side): Samples {
    const models = this.#models[side];
    const coverage = cover(shape, models);
    const byText = new Map(coverage.values.map((values) => [JSON.stringify(values), values]));
    const edges = [...byText.values()].flatMap((values) => this.accept(shape, side, values) ?? []);
    const omissions = omissionsOf(coverage, models);
    const [plainest] = edges;
    if (plainest === undefined && omissions.length === 0) {
      omissions.push({ model: shape.name, field: '*', reason: 'No value was found that passes all of its rules.' });
    }
    omissions.push(...this.unjudged(shape, side));
    const arbitrary =
      plainest && models.arbitrary(shape, room).map((values) => this.accept(shape, side, values) ?? plainest);
    return {
      edges,
      arbitrary,
      omissions,
      draw: ({ seed, runs }) => [...edges, ...(arbitrary ? fc.sample(arbitrary, { seed, numRuns: runs }) : [])],
    };
  }

  /** Samples of some fields alone, such as those that an `up` gets. A rule sees no sibling outside them. */
  ofFields(fields: readonly Field[], side: Side): Samples {
    const model = fields[0]?.declaredBy ?? Object;
    return this.of(
      entryOf(this.#loose, fields, () => ({ name: model.name, model, fields })),
      side,
    );
  }

  /** The rules in and inside a shape that the judge has left out. */
  unjudged(root: Shape, side: Side): Omission[] {
    const shapes = new Set([root]);
    const omissions: Omission[] = [];
    for (const shape of shapes) {
      for (const { name, type, rules } of fieldsOf(shape, side)) {
        for (const inner of modelsOf(type)) shapes.add(inner);
        for (const rule of rules.filter((one) => this.judge.skips(one))) {
          const reason = `Its rule ${rule.name} is asynchronous, so it was not run.`;
          omissions.push({ model: shape.name, field: name, reason });
        }
      }
    }
    return omissions;
  }

  /** The sample that these values make, if the real rules accept them. */
  accept(shape: Shape, side: Side, values: Values): Sample | undefined {
    const wire = toWire(values);
    const { data, errors } = this.judge.verdict(
      shape,
      side === 'request' ? 'sent' : side,
      side === 'request' ? wire : values,
    );
    // Edge cases share their parts, and a hand-written function may change what it is given.
    const own = copyOf(data === wire ? values : data);
    return errors.length === 0 && isValues(own) ? { data: own, wire } : undefined;
  }
}
