import { entryOf } from '../../shapes/entry-of.js';
import type { Side } from '../../shapes/shape.js';
import type { DatedShape, ShapeTable } from '../shape-table.js';
import { gapInWords } from './conversion-error.js';
import { pairBranches } from './operations.js';
import { planConversion } from './plan-conversion.js';
import type { Advance } from './plan.js';

/** Plans conversions, nested ones included, only to see what they lack. */
export class GapFinder {
  readonly faults = new Set<string>();
  readonly #seen = {
    request: new Map<DatedShape, Set<DatedShape>>(),
    response: new Map<DatedShape, Set<DatedShape>>(),
  };

  constructor(private readonly shapes: ShapeTable) {}

  search(anyFrom: DatedShape, anyTo: DatedShape, side: Side): void {
    const [from, to] = [this.shapes.at(anyFrom.timeline, anyFrom.state), this.shapes.at(anyTo.timeline, anyTo.state)];
    if (from === to) return;
    const targets = entryOf(this.#seen[side], from, () => new Set<DatedShape>());
    if (targets.has(to)) return;
    targets.add(to);
    const { calls, outputs, gaps } = planConversion(this.shapes, from, to, { side, input: 'data', output: 'data' });
    for (const gap of gaps) this.faults.add(gapInWords(gap));
    for (const { sources } of [...calls.flatMap((call) => call.inputs), ...outputs]) {
      for (const { operations } of sources) {
        for (const operation of operations) if (operation.kind === 'advance') this.#searchInside(operation, side);
      }
    }
  }

  #searchInside(advance: Advance, side: Side): void {
    const { from, to } = advance;
    if (from.kind === 'model' && to.kind === 'model') this.search(from.model, to.model, side);
    if (from.kind !== 'union' || to.kind !== 'union') return;
    for (const [branch, target] of pairBranches(advance, from, to)) {
      if ('model' in target) this.search(branch.model, target.model, side);
      else this.faults.add(gapInWords(target));
    }
  }
}
