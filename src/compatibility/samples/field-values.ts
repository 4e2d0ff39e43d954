import fc from 'fast-check';
import { isNested, modelsOf, type Field, type Shape, type Side, type Values } from '../../shapes/shape.js';
import { examplesOf } from './examples-of.js';
import { ListMaker } from './list-maker.js';
import { distinct, fixedDraws, type Pool } from './pool.js';
import type { SampleOptions } from './sample-options.js';
import { scalarPool } from './scalar-pool.js';
import { valueTest } from './value-test.js';

/** What a field asks about the models inside it. */
export interface Interiors {
  /** The smallest valid value, if there is one. */
  least(shape: Shape): Values | undefined;
  /** `room` is about how many models a value may hold. */
  arbitrary(shape: Shape, room: number): fc.Arbitrary<Values>;
}

/** The values that one field's built-in rules admit. `undefined` stands for absence. */
export class FieldValues {
  /** Absence and null, as far as they can be valid. */
  readonly blanks: readonly (null | undefined)[];
  readonly #scalars: Pool | undefined;
  readonly #lists: ListMaker | undefined;
  #edges: readonly unknown[] | undefined;
  #spare: readonly unknown[] | undefined;

  constructor(
    readonly field: Field,
    private readonly side: Side,
    options: SampleOptions,
    private readonly interiors: Interiors,
  ) {
    // An initialiser fills absence in a response's class as well, so no such response lacks the field.
    const mayLack = !field.required && (side === 'request' || field.initial === undefined);
    this.blanks = [...(mayLack ? [undefined] : []), ...(field.nullable ? [null] : [])];
    this.#scalars = isNested(field.type) ? undefined : scalarPool(field, side, options);
    this.#lists = field.list ? new ListMaker(field, side, options) : undefined;
  }

  /** The plainest value that is not blank. It is asked for while models that hold themselves are still unsettled. */
  plainest(): unknown {
    if (!isNested(this.field.type)) return this.edges[0];
    if (this.#lists?.min === 0) return [];
    for (const shape of modelsOf(this.field.type)) {
      const least = this.interiors.least(shape);
      if (least !== undefined) return this.holding(least);
    }
    return undefined;
  }

  /** Those that are not blank. Of a nested model there is only the least value of each branch. */
  get edges(): readonly unknown[] {
    if (this.#edges !== undefined) return this.#edges;
    const [items, lists] = [this.#items(), this.#lists];
    const examples = examplesOf(this.field).filter(valueTest(this.field, this.field.rules, this.side));
    if (lists === undefined) return (this.#edges = isNested(this.field.type) ? [...items, ...examples] : items);
    const sized = [lists.min, lists.max, lists.min + 1, Math.min(2, lists.max)].map((size) => this.#list([], size));
    const mixed = this.#list(items.slice(0, Math.min(lists.max, 3)), 0);
    const all = [...sized, mixed, ...items.map((item) => this.holding(item)), ...examples];
    return (this.#edges = distinct(all.filter((list) => list !== undefined)));
  }

  /** Whether there is no value to give but a blank or an empty list. */
  get isBarren(): boolean {
    return this.edges.every((value) => this.field.list && Array.isArray(value) && value.length === 0);
  }

  /** The field's value around one item. */
  holding(item: unknown): unknown {
    return this.#lists === undefined ? item : this.#list([item], 1);
  }

  arbitrary(room: number): fc.Arbitrary<unknown> {
    const lists = this.#lists;
    const items = room < 1 && isNested(this.field.type) ? undefined : this.#itemArbitrary(lists ? room / 2 : room);
    const plainest = this.plainest();
    if (items === undefined) return fc.constantFrom(...(this.blanks.length > 0 ? this.blanks : [plainest]));
    const present =
      lists === undefined
        ? items
        : fc.array(items, { maxLength: Math.min(lists.max, 3) }).map((some) => this.#list(some, 0) ?? plainest);
    if (this.blanks.length === 0) return present;
    return fc.oneof({ arbitrary: present, weight: 2 }, { arbitrary: fc.constantFrom(...this.blanks), weight: 1 });
  }

  #items(): readonly unknown[] {
    return this.#scalars?.edges ?? modelsOf(this.field.type).flatMap((shape) => this.interiors.least(shape) ?? []);
  }

  #itemArbitrary(room: number): fc.Arbitrary<unknown> | undefined {
    const possible = modelsOf(this.field.type).filter((shape) => this.interiors.least(shape) !== undefined);
    if (possible.length === 0) return this.#scalars?.arbitrary;
    return fc.oneof(...possible.map((shape) => this.interiors.arbitrary(shape, room)));
  }

  #list(wanted: readonly unknown[], size: number): unknown {
    const lists = this.#lists;
    return lists?.make(wanted, size, () => {
      if (!lists.needsVariety) return this.#items();
      if (this.#spare !== undefined) return this.#spare;
      // Set first, as drawing a model that holds itself comes back here.
      this.#spare = this.#items();
      const more = this.#itemArbitrary(0);
      return (this.#spare = [
        ...this.#spare,
        ...(more ? fixedDraws(more, Math.min(20 * lists.min + 3 * lists.max, 5000)) : []),
      ]);
    });
  }
}
