import { entryOf } from '../../shapes/entry-of.js';
import { toSegments } from '../../shapes/pointer.js';
import { Problem } from '../../shapes/problem.js';
import type { Side, Values } from '../../shapes/shape.js';
import { copyOf } from '../../shapes/values.js';
import { ConversionError } from '../../versions/conversion/conversion-error.js';
import { translatePointer } from '../../versions/counterpart.js';
import { describeStep, type Step } from '../../versions/step.js';
import { isThrown } from '../samples/is-thrown.js';
import type { Judge, Verdict } from '../samples/judge.js';
import { placesOf, type Place } from './places-of.js';
import type { Station } from './stations-of.js';

/** One thing that is wrong with a converted payload. */
export interface Fault {
  /** Equal for faults that one correction would mend. */
  readonly key: string;
  readonly step: Step | undefined;
  readonly isExcused: boolean;
  readonly pointer: string;
  readonly code: string;
  readonly detail: string;
  readonly converted?: Values;
}

type Blame = Pick<Fault, 'step' | 'isExcused'> & { readonly field: string };

/** Of one rule broken all along a list, the first few items tell as much as the rest. */
const mostAlike = 5;

/** One payload on one passage. The stations between are only visited to find the step at fault. */
export class Trial {
  readonly #verdicts = new Map<Station, Verdict | null>();

  constructor(
    private readonly stations: readonly Station[],
    private readonly side: Side,
    private readonly judge: Judge,
    private readonly data: Values,
  ) {}

  /** `refused` if an `up` threw a problem, as it may. */
  run(): Fault[] | 'refused' {
    const end = this.stations.at(-1);
    if (end === undefined) return [];
    let converted: Values;
    try {
      converted = this.#reach(end);
    } catch (error) {
      return isThrown(error, Problem) && this.side === 'request' ? 'refused' : [this.#thrown(error)];
    }
    const verdict = this.judge.verdict(end.shape, this.side, converted);
    this.#verdicts.set(end, verdict);
    const alike = new Map<string, number>();
    return verdict.errors.flatMap(({ pointer, code, detail }) => {
      const kind = `${withoutIndexes(pointer)} ${code}`;
      if ((alike.set(kind, (alike.get(kind) ?? 0) + 1).get(kind) ?? 0) > mostAlike) return [];
      const { step, isExcused, field } = this.#blame(this.stations.length - 1, pointer);
      return { key: `${this.side} ${step?.index} ${field} ${code}`, step, isExcused, pointer, code, detail, converted };
    });
  }

  #reach(station: Station): Values {
    // A copy of an object is an object. It is made in case a hand-written function changes what it gets.
    return station.reach(copyOf(this.data) as Values);
  }

  /** `null` where the payload cannot stop, as when a field has no source there but is gone by the end. */
  #verdictAt(station: Station): Verdict | null {
    return entryOf(this.#verdicts, station, () => {
      try {
        return this.judge.verdict(station.shape, this.side, this.#reach(station));
      } catch {
        return null;
      }
    });
  }

  #thrown(error: unknown): Fault {
    const known = isThrown(error, ConversionError) ? error : undefined;
    const step = known?.step ?? this.stations.find((station) => this.#verdictAt(station) === null)?.step;
    const heading = step === undefined ? '' : `${describeStep(step)}:\n  `;
    const detail =
      known?.message.replace(heading, '') ??
      (isThrown(error, Problem) ? `"down" threw a Problem, but only "up" may refuse: ${error.message}` : String(error));
    const key = `${this.side} ${step?.index ?? detail} threw`;
    return { key, step, isExcused: false, pointer: known?.pointer ?? '', code: 'conversion_failed', detail };
  }

  /** Follows an error back for as long as the station before has it too. */
  #blame(at: number, pointer: string): Blame {
    const here = this.stations[at];
    if (here === undefined) return { step: undefined, isExcused: false, field: pointer };
    const places = placesOf(pointer, here.shape, this.#verdictAt(here)?.data);
    const earlier = this.stations.findLastIndex((station, index) => index < at && this.#verdictAt(station) !== null);
    const inherited = this.#causes(here, this.stations[earlier], pointer).map((cause) => this.#blame(earlier, cause));
    const blame = inherited.find(({ isExcused }) => !isExcused) ?? inherited[0];
    if (blame !== undefined) return blame;
    const { step } = here;
    const isDeclared = step && 'old' in step.verb && step.verb[this.side === 'request' ? 'tightened' : 'loosened'];
    const isExcused = isDeclared === true && places.some((place) => this.#isOwn(step, place, 'entered'));
    return { step, isExcused, field: places.at(-1)?.field.name ?? '' };
  }

  /** The errors at an earlier station in the fields that this one comes from. */
  #causes(here: Station, before: Station | undefined, pointer: string): string[] {
    const verdict = before && this.#verdictAt(before);
    if (!before || !verdict || verdict.errors.length === 0) return [];
    const source = translatePointer(pointer, here.shape, before.shape, verdict.data);
    const inside = verdict.errors.map((error) => error.pointer).filter((one) => `${one}/`.startsWith(`${source}/`));
    if (toSegments(source).length === toSegments(pointer).length) return inside.filter((one) => one === source);
    // It has no one counterpart, so it comes from whichever fields the step took away.
    const isTaken = (place: Place): boolean => this.#isOwn(here.step, place, 'left');
    return inside.filter((one) => placesOf(one, before.shape, verdict.data).some(isTaken)).slice(0, 1);
  }

  /** Whether the step itself concerns a field, on the side of it that a payload has `left` or `entered`. */
  #isOwn(step: Step | undefined, { shape, field }: Place, which: 'left' | 'entered'): boolean {
    const transition = shape.timeline.transitions.find((one) => one.step === step);
    if (transition === undefined) return false;
    const { oldFields, newFields } = transition;
    const [left, entered] = this.side === 'request' ? [oldFields, newFields] : [newFields, oldFields];
    const has = (fields: typeof left): boolean => fields.some(({ name }) => name === field.name);
    return which === 'entered' ? has(entered) : has(left) && (!has(entered) || step?.verb.kind !== 'was');
  }
}

function withoutIndexes(pointer: string): string {
  return pointer.replace(/\/\d+(?=\/|$)/g, '/');
}
