/** A list that finds an item at once. `@ArrayUnique` looks for each item in turn, which takes seconds on a long one. */
export class IndexedList extends Array<unknown> {
  #firsts: Map<unknown, number> | undefined;

  override indexOf(item: unknown, from?: number): number {
    if (from !== undefined) return super.indexOf(item, from);
    if (Number.isNaN(item)) return -1;
    if (this.#firsts === undefined) {
      this.#firsts = new Map();
      for (let at = this.length - 1; at >= 0; at--) this.#firsts.set(this[at], at);
    }
    return this.#firsts.get(item) ?? -1;
  }
}
