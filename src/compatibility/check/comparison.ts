import { entryOf } from '../../shapes/entry-of.js';
import { travels, type Literal, type Side } from '../../shapes/shape.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { Freezer, LiveField } from '../frozen/freezer.js';
import type { FrozenField, FrozenMessage, FrozenModel, FrozenVersion } from '../frozen/frozen-version.js';
import { namesake, type LiveMessage } from '../frozen/live-messages.js';
import { ModelPair } from './model-pair.js';

/** One frozen version beside the running api. Models pair up by where they stand, never by name. */
export class Comparison {
  /** In the order found. It grows when a renamed message or field is followed. */
  readonly pairs: ModelPair[] = [];
  readonly matched = new Map<FrozenMessage, LiveMessage>();
  readonly models: ReadonlyMap<string, FrozenModel>;
  readonly #byShape = new Map<DatedShape, Map<FrozenModel, ModelPair>>();

  constructor(
    readonly frozen: FrozenVersion,
    readonly live: readonly LiveMessage[],
    private readonly freezer: Freezer,
  ) {
    this.models = new Map(frozen.models.map((model) => [model.id, model]));
    const byName = new Map<string, LiveMessage[]>();
    for (const message of live) entryOf(byName, message.frozen.name, () => []).push(message);
    for (const old of frozen.messages) {
      const now = namesake(byName.get(old.name) ?? [], old);
      if (now !== undefined) this.match(old, now);
    }
  }

  get version(): string {
    return this.frozen.version;
  }

  get goneMessages(): FrozenMessage[] {
    return this.frozen.messages.filter((old) => !this.matched.has(old));
  }

  get newMessages(): LiveMessage[] {
    const known = new Set(this.matched.values());
    return this.live.filter((now) => !known.has(now));
  }

  match(old: FrozenMessage, now: LiveMessage): void {
    this.matched.set(old, now);
    for (const side of ['request', 'response'] as const) this.#visit(old[side], now[side], side)?.roots.add(old.name);
  }

  /** Pairs the models inside two fields. `tags` gives the new spelling of each renamed branch. */
  follow(pair: ModelPair, old: FrozenField, now: LiveField, tags?: ReadonlyMap<Literal, Literal>): void {
    for (const side of pair.sides) this.#follow(pair, old, now, side, tags);
  }

  #follow(pair: ModelPair, old: FrozenField, now: LiveField, side: Side, tags?: ReadonlyMap<Literal, Literal>): void {
    const { type } = now.field;
    if ((old.only ?? side) !== side || !travels(now.field, side)) return;
    if (type.kind === 'model') this.#visit(old.model, type.model, side)?.holders.push({ pair, old, now });
    if (type.kind !== 'union') return;
    const discriminator = old.discriminator === type.discriminator ? type.discriminator : undefined;
    for (const { tag, model } of old.branches ?? []) {
      const branch = type.branches.find((one) => one.tag === (tags?.has(tag) ? tags.get(tag) : tag));
      const shape = branch && this.freezer.plain(branch.model);
      this.#visit(model, shape, side, discriminator)?.holders.push({ pair, old, now });
    }
  }

  #visit(id: string | undefined, shape: DatedShape | undefined, side: Side, tag?: string): ModelPair | undefined {
    const frozen = id === undefined ? undefined : this.models.get(id);
    if (frozen === undefined || shape === undefined) return undefined;
    const byModel = entryOf(this.#byShape, shape, () => new Map<FrozenModel, ModelPair>());
    const pair = entryOf(byModel, frozen, () => {
      const made = new ModelPair(frozen, shape, this.freezer.fieldsOf(shape));
      this.pairs.push(made);
      return made;
    });
    pair.discriminators.add(tag);
    if (pair.sides.has(side)) return pair;
    pair.sides.add(side);
    for (const old of frozen.fields) {
      const now = (old.model ?? old.branches) && pair.fields.find(({ field }) => field.name === old.name);
      if (now) this.#follow(pair, old, now, side);
    }
    return pair;
  }
}
