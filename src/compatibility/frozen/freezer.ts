import { entryOf } from '../../shapes/entry-of.js';
import { isNested, modelsOf } from '../../shapes/shape.js';
import { counterpartName } from '../../versions/counterpart.js';
import type { Models } from '../../versions/models.js';
import type { DatedField, DatedShape } from '../../versions/shape-table.js';
import type { Timeline } from '../../versions/timeline.js';
import { freezeRule } from './freeze-rule.js';
import type { FrozenField, FrozenModel } from './frozen-version.js';
import { Leads } from './leads.js';
import { observe } from './observe.js';
import { probeCondition } from './probe-condition.js';
import { probeTransforms } from './probe-transforms.js';
import { probeValidator } from './probe-validator.js';

/** A field of the running api, beside what would be frozen of it. */
export interface LiveField {
  readonly field: DatedField;
  readonly frozen: FrozenField;
  /** `frozen` as JSON text, for a quick comparison. */
  readonly text: string;
}

/** Describes one api's shapes in the frozen format, each once. */
export class Freezer {
  readonly #ids = new Map<Timeline, string>();
  readonly #taken = new Map<string, number>();
  readonly #byShape = new Map<DatedShape, readonly LiveField[]>();
  readonly #byField = new Map<DatedField, LiveField>();

  constructor(
    private readonly models: Models,
    private readonly leads = new Leads(),
  ) {}

  /** A union's branch as the model that it is outside the union. */
  plain(shape: DatedShape): DatedShape {
    return this.models.shapes.at(shape.timeline, shape.state);
  }

  idOf({ timeline, name }: DatedShape): string {
    return entryOf(this.#ids, timeline, () => {
      const count = (this.#taken.get(name) ?? 0) + 1;
      this.#taken.set(name, count);
      return count === 1 ? name : `${name}#${count}`;
    });
  }

  /** Even those that travel nowhere. */
  fieldsOf(shape: DatedShape): readonly LiveField[] {
    return entryOf(this.#byShape, shape, () =>
      shape.fields.map((field) => {
        const make = (): LiveField => {
          const frozen = this.#freeze(shape, field);
          return { field, frozen, text: JSON.stringify(frozen) };
        };
        const readsSiblings = isConditional(field) || field.rules.some((rule) => !rule.builtIn);
        return readsSiblings ? make() : entryOf(this.#byField, field, make);
      }),
    );
  }

  /** These models and all inside them, by id. */
  modelsFrom(roots: readonly DatedShape[]): FrozenModel[] {
    const found = new Set(roots);
    const models: FrozenModel[] = [];
    for (const shape of found) {
      const fields = this.fieldsOf(shape).filter(({ field }) => field.inRequests || field.inResponses);
      for (const { field } of fields) for (const inner of modelsOf(field.type)) found.add(this.plain(inner));
      models.push({ id: this.idOf(shape), fields: fields.map(({ frozen }) => frozen) });
    }
    return models.sort((one, other) => (one.id < other.id ? -1 : 1));
  }

  #freeze(shape: DatedShape, field: DatedField): FrozenField {
    const { name, type, values, initial, inRequests, inResponses } = field;
    const rules = field.rules.map((rule) => {
      const verdicts = rule.builtIn ? undefined : probeValidator(this.models, shape, field, rule, this.leads);
      return {
        ...freezeRule(rule, (property) => this.#siblingName(shape, field, property)),
        ...(verdicts && { verdicts }),
      };
    });
    const transforms = {
      ...(field.toClass.length > 0 && { request: probeTransforms(field, 'request') }),
      ...(field.toPlain.length > 0 && { response: probeTransforms(field, 'response') }),
    };
    return {
      name,
      type: type.kind,
      ...(field.list && { list: true }),
      ...(type.kind === 'model' && { model: this.idOf(type.model) }),
      ...(type.kind === 'union' && {
        discriminator: type.discriminator,
        branches: type.branches.map(({ tag, model }) => ({ tag, model: this.idOf(model) })),
      }),
      ...(values && { values }),
      ...(field.required && { required: true }),
      ...(field.nullable && { nullable: true }),
      ...(field.optional && { optional: true }),
      ...(field.typed && !isNested(type) && { typed: true }),
      ...(isNested(type) && !field.checksInside && { unchecked: true }),
      ...(inRequests !== inResponses && { only: inRequests ? 'request' : 'response' }),
      ...(initial && { default: observe(initial) }),
      ...(rules.length > 0 && { rules }),
      ...(isConditional(field) && { condition: probeCondition(this.models, shape, field, this.leads) }),
      ...(Object.keys(transforms).length > 0 && { transforms }),
    };
  }

  /** `@Match('password')` follows its sibling when that is renamed, and means the same to older callers. */
  #siblingName({ timeline, state }: DatedShape, { origin }: DatedField, property: string): string {
    const declared = origin === undefined ? this.models.shapes.end : origin.step - 1;
    const sibling = timeline.fieldsAt(declared).find((field) => field.property === property);
    return (sibling && counterpartName(timeline, sibling.name, declared, state)) ?? property;
  }
}

function isConditional({ conditions, rules }: DatedField): boolean {
  return conditions.length > 0 || rules.some((rule) => rule.when !== undefined);
}
