import { travels, type Side } from '../../shapes/shape.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { LiveField } from '../frozen/freezer.js';
import type { FrozenField, FrozenModel } from '../frozen/frozen-version.js';
import { fieldDifferences } from './field-differences.js';

/** A field that is gone (no `now`), new (no `old`) or changed. */
export interface FieldChange {
  readonly name: string;
  readonly old?: FrozenField;
  readonly now?: LiveField;
  readonly text: string;
}

/** A frozen model and the shape that now stands where it stood. */
export class ModelPair {
  readonly sides = new Set<Side>();
  /** The messages that are this model or answer with it, and the fields that hold it. */
  readonly roots = new Set<string>();
  readonly holders: { readonly pair: ModelPair; readonly old: FrozenField; readonly now: LiveField }[] = [];
  /** For each place that it stands in: the field that a union judges there instead of the model, if any. */
  readonly discriminators = new Set<string | undefined>();

  constructor(
    readonly frozen: FrozenModel,
    readonly shape: DatedShape,
    readonly fields: readonly LiveField[],
  ) {}

  get messages(): string[] {
    const outer = new Set<ModelPair>([this]);
    for (const { holders } of outer) for (const { pair } of holders) outer.add(pair);
    return [...new Set([...outer].flatMap(({ roots }) => [...roots]))];
  }

  /** Ask once every place that the model stands in has been visited. */
  changes(): FieldChange[] {
    // Nearly every model is just as it was, and an api may have thousands across its versions.
    const texts = this.fields.filter(({ field }) => field.inRequests || field.inResponses).map(({ text }) => text);
    if (`[${texts.join()}]` === JSON.stringify(this.frozen.fields)) return [];
    const [ignored] = this.discriminators.size === 1 ? this.discriminators : [];
    const sides = [...this.sides];
    const oldSides = (old: FrozenField): Side[] => sides.filter((side) => (old.only ?? side) === side);
    const nowSides = (now: LiveField): Side[] => sides.filter((side) => travels(now.field, side));
    const olds = this.frozen.fields.filter((old) => old.name !== ignored && oldSides(old).length > 0);
    const changes: FieldChange[] = [];
    for (const old of olds) {
      const now = this.fields.find(({ field }) => field.name === old.name);
      const [before, after] = [oldSides(old), now ? nowSides(now) : []];
      if (now === undefined || after.length === 0) {
        changes.push({ name: old.name, old, now, text: 'It is gone.' });
      } else if (now.text !== JSON.stringify(old)) {
        const texts = fieldDifferences(old, now.frozen, this.sides).map(({ text }) => text);
        if (before.join() !== after.join())
          texts.push(`It was in ${inWords(before)}, and is now in ${inWords(after)}.`);
        if (texts.length > 0) changes.push({ name: old.name, old, now, text: texts.join(' ') });
      }
    }
    for (const now of this.fields) {
      const { name } = now.field;
      if (name === ignored || olds.some((old) => old.name === name) || nowSides(now).length === 0) continue;
      changes.push({ name, now, text: 'It is new.' });
    }
    return changes;
  }
}

function inWords(sides: readonly Side[]): string {
  return sides.map((side) => `${side}s`).join(' and ');
}
