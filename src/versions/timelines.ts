import { ancestry, type AnyClass, type Class } from '../shapes/class.js';
import { declaredModel } from '../shapes/declared-model.js';
import { mapModels, modelsOf, type Field, type FieldType } from '../shapes/shape.js';
import type { Step } from './step.js';
import { Timeline, type Neighbours } from './timeline.js';

/** What a class named in `.was()` stands for. */
export interface Succession {
  readonly step: Step;
  /** The class that the step names. */
  readonly successor: AnyClass;
}

/** The timelines of one api's models. */
export class Timelines implements Neighbours {
  readonly #byClass = new Map<AnyClass, Timeline>();
  readonly #reachable = new Map<Timeline, ReadonlySet<Timeline>>();
  readonly #successions = new Map<AnyClass, Succession>();

  constructor(readonly steps: readonly Step[]) {
    for (const step of steps) {
      const [successor] = step.models;
      if (step.verb.kind === 'was' && successor) this.#successions.set(step.verb.old, { step, successor });
    }
  }

  of(anyClass: AnyClass): Timeline {
    let timeline = this.#byClass.get(anyClass);
    if (timeline === undefined) {
      // An abstract base class is a class like any other at run time.
      const model = anyClass as Class;
      const fields = (): Field<Timeline>[] =>
        declaredModel(model).fields.map((field) => ({ ...field, type: mapModels(field.type, (one) => this.of(one)) }));
      timeline = new Timeline(model, { fields, state: this.steps.length, lineage: ancestry(model) }, this);
      this.#byClass.set(model, timeline);
    }
    return timeline;
  }

  successionOf(old: AnyClass): Succession | undefined {
    return this.#successions.get(old);
  }

  /** The newest class that a `.was()` class stands for, or else the class itself. */
  newestOf(model: AnyClass): AnyClass {
    let [newest, after] = [model, 0];
    for (let next = this.successionOf(newest); next && next.step.index > after; next = this.successionOf(newest)) {
      [newest, after] = [next.successor, next.step.index];
    }
    return newest;
  }

  /** The model, and every model that is inside it in any version. */
  reachableFrom(root: Timeline): ReadonlySet<Timeline> {
    let found = this.#reachable.get(root);
    if (found !== undefined) return found;
    const timelines = new Set([root]);
    for (const timeline of timelines) {
      const fields = [...timeline.fieldsAt(Infinity), ...timeline.transitions.flatMap(({ oldFields }) => oldFields)];
      for (const field of fields) for (const inner of modelsOf(field.type)) timelines.add(inner);
    }
    this.#reachable.set(root, (found = timelines));
    return found;
  }

  oldFields(step: Step, old: Class, newFields: readonly Field<Timeline>[]): Field<Timeline>[] {
    const standIns = new Map<Timeline, Timeline>();
    const fields = this.of(old).fieldsAt(step.index);
    return this.#linked(fields, newFields, step, standIns).map((field) => ({
      ...field,
      origin: { model: old, step: step.index },
    }));
  }

  /** Ties each nested model of an old class to the one that follows it in the same-named field. */
  #linked(
    fields: readonly Field<Timeline>[],
    successors: readonly Field<Timeline>[],
    step: Step,
    standIns: Map<Timeline, Timeline>,
  ): Field<Timeline>[] {
    const { verb, models } = step;
    return fields.map((field) => {
      const next: FieldType<Timeline> | undefined = successors.find(({ name }) => name === field.name)?.type;
      const type = mapModels(field.type, (inner, tag) => {
        const [target] = models;
        if (verb.kind === 'was' && inner.model === verb.old && models.length === 1 && target) return this.of(target);
        if (next?.kind === 'model') return this.#standIn(inner, next.model, step, standIns);
        if (next === undefined) {
          // The field has a new name, so the model that it copies is the one of the new fields that it is like.
          const all = new Set(successors.flatMap((successor) => modelsOf(successor.type)));
          const [real, rival] = all.has(inner) ? [] : [...all].filter((model) => isCopy(inner, model, step));
          return real === undefined || rival !== undefined ? inner : this.#standIn(inner, real, step, standIns);
        }
        const branch = next.kind === 'union' ? next.branches.find((one) => one.tag === tag) : undefined;
        return branch === undefined ? inner : this.#standIn(inner, branch.model, step, standIns);
      });
      return { ...field, type };
    });
  }

  /**
   * A frozen copy of a model shows it as it was at one step. In this one place the model's earlier changes apply to
   * the copy too, or declaring it would alter every older version.
   */
  #standIn(copy: Timeline, real: Timeline, step: Step, standIns: Map<Timeline, Timeline>): Timeline {
    if (copy === real || this.successionOf(copy.model) !== undefined) return copy;
    const known = standIns.get(copy);
    if (known !== undefined) return known;
    if (!isCopy(copy, real, step)) return copy;
    const [copied, original] = [copy.fieldsAt(step.index), real.fieldsAt(step.index)];
    const beginning = {
      fields: () => this.#linked(copied, original, step, standIns),
      state: step.index - 1,
      lineage: [...ancestry(copy.model), ...real.lineageAt(step.index)],
    };
    const standIn = new Timeline(copy.model, beginning, this);
    standIns.set(copy, standIn);
    return standIn;
  }
}

function isCopy(copy: Timeline, real: Timeline, { index }: Step): boolean {
  const [copied, original] = [copy.fieldsAt(index), real.fieldsAt(index)];
  return copied.length === original.length && copied.every(({ name }) => original.some((field) => field.name === name));
}
