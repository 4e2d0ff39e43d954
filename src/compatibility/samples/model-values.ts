import fc from 'fast-check';
import { entryOf } from '../../shapes/entry-of.js';
import { toSegments } from '../../shapes/pointer.js';
import { isDeferred } from '../../shapes/reading/deferred-rules.js';
import { fieldsOf, isNested, type Field, type Shape, type Side, type Values } from '../../shapes/shape.js';
import { valueAt } from '../../shapes/values.js';
import { FieldValues, type Interiors } from './field-values.js';
import type { Judge } from './judge.js';
import { fixedDraws } from './pool.js';
import type { SampleOptions } from './sample-options.js';
import { toWire } from './to-wire.js';

/** Valid values of models on one side. It settles what no single field can: recursion, conditions and custom rules. */
export class ModelValues implements Interiors {
  readonly #byField = new Map<Field, FieldValues>();
  readonly #least = new Map<Shape, Values>();
  /** Shapes being worked out, and those that came to nothing while others were. */
  readonly #open = new Set<Shape>();
  readonly #failed = new Set<Shape>();
  readonly #stuck = new Map<Shape, readonly string[]>();
  readonly #bases = new Map<Shape, readonly Values[]>();
  readonly #arbitraries = new Map<Shape, Map<number, fc.Arbitrary<Values>>>();
  readonly #choices = new Map<FieldValues, readonly unknown[]>();

  constructor(
    readonly side: Side,
    private readonly judge: Judge,
    private readonly options: SampleOptions,
  ) {}

  fields(shape: Shape): FieldValues[] {
    return fieldsOf(shape, this.side).map((field) =>
      entryOf(this.#byField, field, () => new FieldValues(field, this.side, this.options, this)),
    );
  }

  least(shape: Shape): Values | undefined {
    if (this.#least.has(shape) || this.#open.has(shape) || this.#failed.has(shape)) return this.#least.get(shape);
    this.#open.add(shape);
    const plain = this.fields(shape).map(
      (one) => [one, one.blanks.length > 0 ? one.blanks[0] : one.plainest()] as const,
    );
    const lacking = plain.filter(([{ blanks }, value]) => value === undefined && blanks.length === 0);
    this.#stuck.set(
      shape,
      lacking.map(([{ field }]) => field.name),
    );
    const start = modelOf(plain.map(([{ field }, value]) => [field.name, value]));
    const least = lacking.length > 0 ? undefined : this.#mend(shape, start, undefined, 600);
    this.#open.delete(shape);
    if (least === undefined) return void this.#failed.add(shape);
    this.#least.set(shape, least);
    // What failed for want of this model may succeed now.
    this.#failed.clear();
    return least;
  }

  /** The fields that kept a shape from having any value. */
  stuckAt(shape: Shape): readonly string[] {
    return this.least(shape) === undefined ? (this.#stuck.get(shape) ?? []) : [];
  }

  /** Whole values: the least, then every field at its first edge, at its second, and so on, and all null. */
  bases(shape: Shape): readonly Values[] {
    return entryOf(this.#bases, shape, () => {
      const least = this.least(shape);
      if (least === undefined) return [];
      const across = (pick: (values: FieldValues) => unknown): Values[] => {
        const entries = this.fields(shape).map((one) => {
          const picked = pick(one);
          return [one.field.name, picked === undefined ? valueAt(least, one.field.name) : picked] as const;
        });
        const mended = this.#mend(shape, modelOf(entries), undefined, 200);
        return mended === undefined ? [] : [mended];
      };
      const nth = [0, 1, 2, 3].flatMap((at) => across(({ edges }) => edges[at % edges.length]));
      return [least, ...nth, ...across(({ blanks }) => blanks.at(-1))];
    });
  }

  /** A valid value in which one field is as given, on the first of `bases` that allows it. */
  with(shape: Shape, field: Field, value: unknown, bases = this.bases(shape)): Values | undefined {
    for (const base of bases) {
      const mended = this.#mend(shape, replaced(base, field.name, value), field.name, 40);
      if (mended !== undefined) return mended;
    }
    return undefined;
  }

  arbitrary(shape: Shape, anyRoom: number): fc.Arbitrary<Values> {
    const room = anyRoom < 1 ? 0 : 2 ** Math.floor(Math.log2(anyRoom));
    const byRoom = entryOf(this.#arbitraries, shape, () => new Map<number, fc.Arbitrary<Values>>());
    return entryOf(byRoom, room, () => {
      const fields = this.fields(shape);
      const share = room / Math.max(2, fields.filter(({ field }) => isNested(field.type)).length);
      return fc.tuple(...fields.map((one) => one.arbitrary(share))).map((values) => {
        const drawn = modelOf(fields.map(({ field }, at) => [field.name, values[at]]));
        return this.#mend(shape, drawn, undefined, 20) ?? this.least(shape) ?? drawn;
      });
    });
  }

  /** Tries other values in the fields that the real rules refuse, a bounded number of times. */
  #mend(shape: Shape, start: Values, pinned: string | undefined, tries: number): Values | undefined {
    if (!hasModelRules(shape)) return start;
    const fields = this.fields(shape);
    const turns = new Map<FieldValues, number>();
    const isRequest = this.side === 'request';
    let values = start;
    for (let attempt = 0; attempt < tries; attempt++) {
      const { errors } = this.judge.verdict(
        shape,
        isRequest ? 'sent' : 'response',
        isRequest ? toWire(values) : values,
      );
      if (errors.length === 0) return values;
      const names = errors.map(({ pointer }) => toSegments(pointer)[0]);
      if (pinned !== undefined && names.includes(pinned)) return undefined;
      const free = fields.filter(({ field }) => field.name !== pinned);
      const refused = free.filter(({ field }) => names.includes(field.name));
      if (refused.length > 0 && this.#open.has(shape))
        this.#stuck.set(
          shape,
          refused.map(({ field }) => field.name),
        );
      // A rule may be waiting for a sibling to change, so in the later tries those move too.
      const sibling = attempt >= tries / 2 || refused.length === 0 ? free[attempt % free.length] : undefined;
      for (const one of new Set([...refused, ...(sibling ? [sibling] : [])])) {
        const choices = [...this.#copies(one, fields, values), ...this.#choicesOf(one)];
        const turn = turns.get(one) ?? 0;
        turns.set(one, turn + 1);
        if (choices.length > 0) values = replaced(values, one.field.name, choices[turn % choices.length]);
      }
    }
    return undefined;
  }

  /** The values of siblings of the same type, for a field that must repeat one. */
  #copies({ field }: FieldValues, fields: readonly FieldValues[], values: Values): unknown[] {
    const alike = fields.filter(
      (other) => other.field !== field && ['any', other.field.type.kind].includes(field.type.kind),
    );
    return isNested(field.type) ? [] : alike.slice(0, 8).map((other) => valueAt(values, other.field.name));
  }

  #choicesOf(one: FieldValues): readonly unknown[] {
    if (isNested(one.field.type) && this.#open.size > 0) {
      // Its edges cannot be settled before the models that are being worked out are.
      const shapes =
        one.field.type.kind === 'model' ? [one.field.type.model] : one.field.type.branches.map((b) => b.model);
      const items = shapes.flatMap((shape) => (this.least(shape) ? fixedDraws(this.arbitrary(shape, 0), 8) : []));
      return [one.plainest(), ...items.map((item) => one.holding(item)), ...one.blanks];
    }
    return entryOf(this.#choices, one, () => [...one.edges, ...one.blanks, ...fixedDraws(one.arbitrary(2), 100)]);
  }
}

/** Whether validity depends on more than each field's built-in rules. */
export function hasModelRules(shape: Shape): boolean {
  return shape.fields.some(
    (field) =>
      field.conditions.length > 0 || field.toClass.length > 0 || field.rules.some((rule) => isDeferred(field, rule)),
  );
}

function modelOf(entries: readonly (readonly [string, unknown])[]): Values {
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function replaced(values: Values, name: string, value: unknown): Values {
  return modelOf(Object.entries({ ...values, [name]: value }));
}
