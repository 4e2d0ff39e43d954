import { compileRule } from '../../shapes/rule.js';
import type { Field, Side } from '../../shapes/shape.js';
import { constraintsOf, limitsOf } from './constraints-of.js';
import { distinct } from './pool.js';
import type { SampleOptions } from './sample-options.js';
import { valueTest } from './value-test.js';

const mostItems = 10_000;
const mostCharacters = 2_000_000;
/** class-validator compares each item of a unique list with every other. */
const mostUnique = 200;

/** Makes lists that meet a field's rules on size, content and uniqueness. */
export class ListMaker {
  readonly min: number;
  readonly max: number;
  readonly #needed: readonly unknown[];
  readonly #barred: readonly unknown[];
  readonly #isUnique: ((list: unknown) => boolean) | undefined;
  readonly #passes: (list: unknown) => boolean;
  readonly #mayBeText: boolean;

  constructor(field: Field, side: Side, { longestList = 10, longestOpenList = longestList }: SampleOptions) {
    const rules = field.rules.filter((rule) => rule.builtIn && !rule.each);
    const unique = rules.find((rule) => rule.name === 'arrayUnique');
    const isFilled = rules.some((rule) => rule.name === 'arrayNotEmpty');
    this.#needed = constraintsOf(rules, 'arrayContains').flat();
    this.#barred = constraintsOf(rules, 'arrayNotContains').flat();
    this.#isUnique = unique && compileRule(unique);
    this.#passes = valueTest(field, side === 'request' && field.toClass.length > 0 ? field.rules : rules, side);
    this.#mayBeText = side === 'request' && field.toClass.length > 0;
    this.min = Math.max(Number(isFilled), this.#needed.length, ...limitsOf(rules, 'arrayMinSize'));
    const bounds = limitsOf(rules, 'arrayMaxSize');
    const reach = Math.min(bounds.length > 0 ? longestList : longestOpenList, unique ? mostUnique : mostItems);
    this.max = Math.max(this.min, Math.min(reach, ...bounds));
  }

  /** A list that starts with `wanted` and is filled up to `size`, or as near as `spare` allows. */
  make(wanted: readonly unknown[], size: number, spare: () => readonly unknown[]): unknown {
    if (this.min > mostItems) return undefined;
    let list = [...wanted, ...this.#needed.filter((item) => !wanted.includes(item))];
    const allowed = (): unknown[] => spare().filter((item) => !this.#barred.includes(item));
    const target = Math.max(size, this.min);
    if (this.#isUnique !== undefined) {
      list = this.#unique(list.length < target ? [...list, ...allowed()] : list, Math.max(target, list.length));
    } else if (list.length < target) {
      const [filler] = allowed();
      const room = Math.floor(mostCharacters / (JSON.stringify(filler)?.length ?? Infinity));
      while (list.length < Math.min(target, room)) list.push(filler);
    }
    if (this.#passes(list)) return list;
    // A transform may expect the list as a query gives it.
    return this.#mayBeText && this.#passes(list.join()) ? list.join() : undefined;
  }

  get needsVariety(): boolean {
    return this.#isUnique !== undefined;
  }

  #unique(items: readonly unknown[], size: number): unknown[] {
    const different = distinct(items);
    if (this.#isUnique?.(different.slice(0, size))) return different.slice(0, size);
    const kept: unknown[] = [];
    for (const item of different) if (kept.length < size && this.#isUnique?.([...kept, item])) kept.push(item);
    return kept;
  }
}
