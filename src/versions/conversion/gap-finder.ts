import { entryOf } from '../../shapes/entry-of.js';
import { travels, type Side } from '../../shapes/shape.js';
import type { DatedShape, ShapeTable } from '../shape-table.js';
import { gapInWords } from './conversion-error.js';
import { pairBranches } from './operations.js';
import { planConversion } from './plan-conversion.js';
import type { Advance, Gap } from './plan.js';

interface Way {
  readonly side: Side;
  /** A function may do this work, so two classes that differ are no fault. */
  readonly standby: boolean;
  /** The field that the union around the models sets. */
  readonly discriminator?: string;
}

/** Plans conversions, nested ones included, only to see what they lack. */
export class GapFinder {
  readonly faults = new Set<string>();
  readonly #seen = new Map<DatedShape, Map<DatedShape, Set<string>>>();

  constructor(private readonly shapes: ShapeTable) {}

  search(from: DatedShape, to: DatedShape, side: Side): void {
    this.#search(from, to, { side, standby: false });
  }

  #search(anyFrom: DatedShape, anyTo: DatedShape, way: Way): void {
    const { side, standby, discriminator } = way;
    const [from, to] = [this.shapes.at(anyFrom.timeline, anyFrom.state), this.shapes.at(anyTo.timeline, anyTo.state)];
    if (from === to) return;
    const targets = entryOf(this.#seen, from, () => new Map<DatedShape, Set<string>>());
    const ways = entryOf(targets, to, () => new Set<string>());
    const key = `${side} ${standby} ${discriminator}`;
    if (ways.has(key)) return;
    ways.add(key);
    // Most shapes differ only by a model inside them, and planning each of those would be most of startup's work.
    if (from.timeline === to.timeline && from.timeline.fieldsAt(from.state) === to.timeline.fieldsAt(to.state)) {
      return this.#searchFields(from, to, { side, standby });
    }
    const { calls, outputs, gaps } = planConversion(this.shapes, from, to, { side, input: 'data', output: 'data' });
    for (const gap of gaps) this.#note(gap, way);
    for (const { sources } of [...calls.flatMap((call) => call.inputs), ...outputs]) {
      for (const operation of sources.flatMap(({ operations }) => operations)) {
        if (operation.kind !== 'advance') continue;
        this.#searchInside(operation, { side, standby: standby || operation.standby === true });
      }
    }
  }

  #searchFields(from: DatedShape, to: DatedShape, way: Way): void {
    for (const [at, field] of from.fields.entries()) {
      const type = to.fields[at]?.type;
      if (type === undefined || type === field.type || !travels(field, way.side)) continue;
      this.#searchInside({ from: field.type, to: type, pairing: 'id' }, way);
    }
  }

  #searchInside(advance: Pick<Advance, 'from' | 'to' | 'pairing'>, way: Way): void {
    const { from, to } = advance;
    if (from.kind === 'model' && to.kind === 'model') this.#search(from.model, to.model, way);
    if (from.kind !== 'union' || to.kind !== 'union') return;
    for (const [branch, target] of pairBranches(advance, from, to)) {
      if ('model' in target) this.#search(branch.model, target.model, { ...way, discriminator: from.discriminator });
      else this.#note(target, way);
    }
  }

  #note(gap: Gap, { standby, discriminator }: Way): void {
    const isTag = gap.dropped !== undefined && gap.dropped === discriminator;
    if (!isTag && !(standby && gap.step === undefined)) this.faults.add(gapInWords(gap));
  }
}
