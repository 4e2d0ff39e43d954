import { fieldsOf, isNested, travels, type Field, type Side } from '../../shapes/shape.js';
import type { DatedField, DatedShape, ShapeTable } from '../shape-table.js';
import type { Step } from '../step.js';
import type { Timeline } from '../timeline.js';
import type { Transition } from '../undo.js';
import type { HandWritten } from '../verb.js';
import type { Call, Gap, Mode, Operation, Output, OutputForm, Plan } from './plan.js';
import {
  advanced,
  carriesOver,
  emptySlot,
  followedBy,
  mapSources,
  orInitial,
  sourceFrom,
  typeInWords,
} from './slot.js';
import type { Slot } from './slot.js';

/** Follows each field of one model through the steps, without any value, and notes where its value will come from. */
export class Planner {
  readonly slots = new Map<string, Slot>();
  readonly gaps: Gap[] = [];
  readonly side: Side;
  readonly #calls: Call[] = [];

  constructor(
    readonly shapes: ShapeTable,
    readonly from: DatedShape,
    readonly direction: 'up' | 'down',
    private readonly mode: Mode,
  ) {
    this.side = mode.side;
    for (const field of fieldsOf(from, mode.side)) {
      const key = mode.input === 'object' ? field.property : field.name;
      const source = sourceFrom({ kind: 'read', record: 0, key, field }, field, mode.input);
      this.slots.set(field.name, { sources: [source], dependsOn: [field.name] });
    }
  }

  finish(to: DatedShape): Plan {
    const outputs = fieldsOf(to, this.side).map((field) => this.#output(field, this.mode.output));
    return { calls: this.#calls, outputs, gaps: this.gaps };
  }

  /** Those of the fields that travel on this side, with the models inside them as they are at `state`. */
  dated(fields: readonly Field<Timeline>[], state: number): DatedField[] {
    return fields.filter((field) => travels(field, this.side)).map((field) => this.shapes.field(field, state));
  }

  take(name: string): Slot {
    const slot = this.slots.get(name) ?? emptySlot;
    this.slots.delete(name);
    return slot;
  }

  /** A slot for a field that nothing fills. */
  unfilled(field: DatedField, step: Step | undefined, remedy: string): Slot {
    const text = `${this.from.name}.${field.name} is required in ${this.side}s, but has no source. ${remedy}`;
    return orInitial({ ...emptySlot, lack: { step, text, certain: true } }, field);
  }

  /** Moves a value into a same-named field that is declared anew. Both fields are dated to one state. */
  carry(slot: Slot, from: DatedField, to: DatedField, step: Step | undefined, remedy: string, standby = false): Slot {
    const place = `${this.from.name}.${to.name}`;
    if (!carriesOver(from, to)) {
      const text = `${place} changes type, from ${typeInWords(from)} to ${typeInWords(to)}. ${remedy}`;
      return mapSources(slot, (source) =>
        followedBy({ ...source, type: to.type }, { kind: 'fail', gap: { step, text } }),
      );
    }
    const isSameModel =
      from.type.kind === 'model' && to.type.kind === 'model' && from.type.model.timeline === to.type.model.timeline;
    let carried =
      isNested(from.type) && !isSameModel
        ? mapSources(slot, (source) =>
            advanced(advanced(source, from.type), to.type, 'data', { pairing: 'tag', standby }),
          )
        : slot;
    if (to.required && !from.required && from.initial === undefined) {
      const text = `${place} is required in ${this.side}s, but has no source when it is absent or null. ${remedy}`;
      carried = { ...carried, lack: { step, text, certain: true } };
    }
    return this.direction === 'up' ? orInitial(carried, to) : carried;
  }

  /**
   * Plans a hand-written function. It runs before the step reaches the models inside, so those that it gets and those
   * that it returns are all still on the side of the step that it comes from. Gives the slots of its results.
   */
  call(
    { step }: Transition<Timeline>,
    run: HandWritten | Gap,
    given: readonly Field<Timeline>[],
    returned: readonly Field<Timeline>[],
  ): Map<string, Slot> {
    const { direction } = this;
    const [here, there] = direction === 'up' ? [step.index - 1, step.index] : [step.index, step.index - 1];
    const inputs = this.dated(given, here).map((field) => withoutCopies(this.#output(field, 'data')));
    const results = this.dated(returned, here);
    const shapes = [this.shapes.at(this.from.timeline, here), this.shapes.at(this.from.timeline, there)] as const;
    const record = 2 * this.#calls.push({ step, direction, run, inputs, results, shapes });
    if (typeof run !== 'function') this.gaps.push(run);

    // What the function was given need not be converted a second time.
    for (const { field, dependsOn } of inputs) {
      const source = sourceFrom({ kind: 'read', record: record - 1, key: field.name, field }, field);
      this.slots.set(field.name, { sources: [source], dependsOn });
    }
    const dependsOn = [...new Set(inputs.flatMap((input) => input.dependsOn))];
    return new Map(
      results.map((field) => {
        const sources = resultKeys(field, direction).map((key) =>
          sourceFrom({ kind: 'read', record, key, field }, field),
        );
        const text = `"${direction}" returned no "${field.name}" for ${this.from.name}, which is required.`;
        return [field.name, { sources, dependsOn, lack: { step, text, certain: false } }];
      }),
    );
  }

  #output(field: DatedField, form: OutputForm): Output {
    const { sources, dependsOn, lack } = this.slots.get(field.name) ?? emptySlot;
    const ifMissing = field.required ? lack : undefined;
    if (ifMissing?.certain) this.gaps.push(ifMissing);
    for (const operation of sources.flatMap((source) => source.operations)) {
      if (operation.kind === 'fail') this.gaps.push(operation.gap);
      if (operation.kind === 'substitute' && operation.olderSee === undefined) this.gaps.push(unseen(operation));
    }
    // A response's own transforms expect a real date.
    const output = form === 'wire' && field.type.kind === 'date' && field.toPlain.length > 0 ? 'data' : form;
    return { field, sources: sources.map((source) => advanced(source, field.type, output)), dependsOn, ifMissing };
  }
}

/** A function gets nested data as it is. Otherwise a model that holds itself would be copied once for each level. */
function withoutCopies(output: Output): Output {
  const isCopy = (operation: Operation): boolean => {
    if (operation.kind !== 'advance' || operation.input !== 'data') return false;
    const { from, to } = operation;
    return from.kind === 'model' && to.kind === 'model' && from.model === to.model;
  };
  const sources = output.sources.map(({ start, operations }) => ({
    start,
    operations: operations.filter((operation) => !isCopy(operation)),
  }));
  return { ...output, sources };
}

/** `down` is typed from the old class, so it may use that class's property names. */
export function resultKeys(field: DatedField, direction: 'up' | 'down'): string[] {
  return direction === 'down' && field.property !== field.name ? [field.property, field.name] : [field.name];
}

/** The gap of a new value that nothing stands in for. */
export function unseen({ step, field, value }: Extract<Operation, { kind: 'substitute' }>): Gap {
  const cause = `Older versions of ${field.declaredBy.name}.${field.name} have no value ${JSON.stringify(value)}.`;
  return { step, text: `${cause} Say what their callers get instead, with { olderSee: ... }.` };
}
