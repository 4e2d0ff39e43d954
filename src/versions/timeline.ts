import { ancestry, type AnyClass, type Class } from '../shapes/class.js';
import type { Field } from '../shapes/shape.js';
import { stepFault, type Step } from './step.js';
import { undo, type Transition } from './undo.js';
import { isAboutExposure } from './verb.js';

/** What a timeline asks of the others. */
export interface Neighbours {
  readonly steps: readonly Step[];
  of(model: AnyClass): Timeline;
  /** The fields of a step's old class, as they join a model in the place of `newFields`. */
  oldFields(step: Step, old: Class, newFields: readonly Field<Timeline>[]): Field<Timeline>[];
}

export interface Beginning {
  readonly fields: () => readonly Field<Timeline>[];
  /** The state that `fields` describes; later steps do not apply. */
  readonly state: number;
  /** The classes whose changes apply. */
  readonly lineage: Iterable<AnyClass>;
}

/** One model through all steps, derived backwards from its class as far as anyone has asked. */
export class Timeline {
  readonly #faults: string[] = [];
  /** Newest first. */
  readonly #transitions: Transition<Timeline>[] = [];
  readonly #mistaken = new Set<Step>();
  readonly #lineage: Set<AnyClass>;
  /** The classes that are this very model, so that a step which does not fit is a fault. */
  readonly #selves: Set<AnyClass>;
  #newest: readonly Field<Timeline>[] | undefined;
  #state: number;

  constructor(
    readonly model: Class,
    private readonly beginning: Beginning,
    private readonly neighbours: Neighbours,
  ) {
    this.#state = beginning.state;
    this.#lineage = new Set(beginning.lineage);
    this.#selves = new Set([model]);
  }

  fieldsAt(state: number): readonly Field<Timeline>[] {
    this.#reach(state);
    const transition = this.#transitions.findLast(({ step }) => step.index > state);
    return transition?.before ?? (this.#newest ??= this.beginning.fields());
  }

  /** The classes whose changes apply at this state, and some that only apply earlier. */
  lineageAt(state: number): AnyClass[] {
    this.#reach(state);
    return [...this.#lineage];
  }

  /** Newest first. */
  get transitions(): readonly Transition<Timeline>[] {
    this.#reach(0);
    return this.#transitions;
  }

  /** The transitions on the way from one state to another, in the order that they are met. */
  between(from: number, to: number): Transition<Timeline>[] {
    const [low, high] = from < to ? [from, to] : [to, from];
    const crossed = this.transitions.filter(({ step }) => step.index > low && step.index <= high);
    return from < to ? crossed.reverse() : crossed;
  }

  get faults(): readonly string[] {
    this.#reach(0);
    return this.#faults;
  }

  /** Whether the step concerns this model, whether or not it fits. */
  meets(step: Step): boolean {
    return this.transitions.some((transition) => transition.step === step) || this.#mistaken.has(step);
  }

  #reach(state: number): void {
    while (this.#state > state) {
      const step = this.neighbours.steps[this.#state - 1];
      if (step !== undefined && !isAboutExposure(step.verb)) this.#undo(step);
      this.#state -= 1;
    }
  }

  #undo(step: Step): void {
    const { verb } = step;
    if ('old' in verb && verb.old === this.model) {
      // Before this step a `.was()` class is the model itself, and shares its earlier changes.
      if (verb.kind !== 'was') return;
      for (const model of step.models.flatMap(ancestry)) this.#lineage.add(model);
      return;
    }
    const target =
      step.models.find((model) => this.#selves.has(model)) ?? step.models.find((model) => this.#lineage.has(model));
    if (target === undefined) return;
    const isSelf = this.#selves.has(target);
    const after = this.fieldsAt(step.index);
    const result = undo({
      step,
      after,
      modelName: this.model.name,
      wholeOf: () => (isSelf ? after : this.neighbours.of(target).fieldsAt(step.index)).map((field) => field.name),
      oldFields: (newFields) => ('old' in verb ? this.neighbours.oldFields(step, verb.old, newFields) : []),
    });
    if (Array.isArray(result)) {
      this.#mistaken.add(step);
      const mistakes = result.filter((mistake) => isSelf || !mistake.forgivable);
      this.#faults.push(...mistakes.map((mistake) => stepFault(step, mistake.text)));
      return;
    }
    this.#transitions.push(result);
    if (!('old' in verb)) return;
    for (const model of ancestry(verb.old)) this.#lineage.add(model);
    if (verb.kind === 'was' && isSelf) this.#selves.add(verb.old);
  }
}
