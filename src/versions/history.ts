import type { Class } from '../shapes/class.js';
import { entryOf } from '../shapes/entry-of.js';
import { declarationOf, type MessageClass } from '../shapes/message.js';
import type { PayloadReader } from '../shapes/reading/payload-reader.js';
import type { Route } from '../shapes/route.js';
import type { Side } from '../shapes/shape.js';
import type { Accelerator } from './accelerator.js';
import type { Behaviour } from './behaviour.js';
import { asModel, CompiledEdition } from './compiled-edition.js';
import type { Edition, Exposure, ReadOptions } from './edition.js';
import { deriveExposures, routeAt, type Exposures } from './exposures.js';
import { Models } from './models.js';
import { prove, type Served } from './prove.js';
import type { DatedShape } from './shape-table.js';
import { stepsOf, type Step } from './step.js';
import { isVersion, versionFaults } from './version-faults.js';
import type { Version } from './version.js';

/** Everything that follows from an api's list of versions. It works out only what is asked for, and each thing once. */
export class History {
  /** Oldest first. */
  readonly versions: readonly Version[];
  readonly newest: string;
  readonly steps: readonly Step[];
  readonly models: Models;
  /** What is wrong with the list of versions itself. */
  readonly faults: readonly string[];
  readonly #states = new Map<string, number>();
  readonly #behaviours = new Map<Behaviour, Set<string>>();
  readonly #exposures = new Map<MessageClass, Exposures>();
  readonly #editions = new Map<MessageClass, Map<string, Edition>>();
  readonly #inProcessReaders = new Map<MessageClass, PayloadReader>();

  constructor(listed: readonly Version[], accelerator?: Accelerator) {
    this.faults = versionFaults(listed);
    this.versions = Array.isArray(listed) ? listed.filter(isVersion) : [];
    this.newest = this.versions.at(-1)?.version ?? '';
    this.steps = stepsOf(this.versions);
    let state = 0;
    for (const { version, changes } of this.versions) {
      while (this.steps[state]?.version === version) state += 1;
      this.#states.set(version, state);
      for (const change of changes)
        if (change?.kind === 'behaviour') entryOf(this.#behaviours, change, () => new Set());
      for (const versions of this.#behaviours.values()) versions.add(version);
    }
    this.models = new Models(this.steps, this.#states, accelerator);
  }

  /** Every fault of the versions, and of the contracts of these messages. */
  prove(served: readonly Served[]): string[] {
    return prove(this, served);
  }

  /** How many steps lead up to a version. */
  stateOf(version: string): number {
    const state = this.#states.get(version);
    if (state !== undefined) return state;
    throw new RangeError(`There is no version "${version}". Name one of ${[...this.#states.keys()].join(', ')}.`);
  }

  shape(model: Class, version: string): DatedShape {
    return this.models.shapes.of(model, this.stateOf(version));
  }

  /** Name, route and status by version, for the versions that have the message. Equal ones are one object. */
  exposures(message: MessageClass): ReadonlyMap<string, Exposure> {
    return this.exposuresOf(message).byVersion;
  }

  exposuresOf(message: MessageClass): Exposures {
    return entryOf(this.#exposures, message, () =>
      deriveExposures(message, this.models.shapes.timelines, this.#states),
    );
  }

  /** A route that is written in the newest names, with its parameters as a version names them. */
  routeIn(message: MessageClass, route: Route, version: string): Route {
    return routeAt(route, this.models.shapes.timelines.of(message), this.steps.length, this.stateOf(version));
  }

  edition(message: MessageClass, version: string): Edition | undefined {
    const known = this.#editions.get(message)?.get(version);
    const exposure = known ? undefined : this.exposures(message).get(version);
    if (exposure === undefined) return known;
    const edition = new CompiledEdition(this.models, message, version, this.stateOf(version), exposure);
    entryOf(this.#editions, message, () => new Map<string, Edition>()).set(version, edition);
    return edition;
  }

  /** For a class named in `.was()`: the message that it stands for, and the versions that it describes. */
  describedBy(old: Class): { message: MessageClass; versions: readonly string[] } | undefined {
    const { timelines } = this.models.shapes;
    const step = timelines.successionOf(old)?.step;
    // Its declaration shows that it is a message.
    const message = timelines.newestOf(old) as MessageClass;
    if (step === undefined || declarationOf(message) === undefined) return undefined;
    const earlier = this.steps.findLast(
      ({ index, verb, models }) =>
        index < step.index && verb.kind === 'was' && models.some((model) => timelines.newestOf(model) === message),
    );
    const isDescribed = (state: number): boolean => state < step.index && state >= (earlier?.index ?? 0);
    const versions = [...this.exposures(message).keys()].filter((version) => isDescribed(this.stateOf(version)));
    return { message, versions };
  }

  has(behaviour: Behaviour, version: string): boolean {
    const versions = this.#behaviours.get(behaviour);
    if (versions !== undefined) return versions.has(version);
    throw new Error(`The behaviour "${behaviour.reason}" is in no version. List it in the version that brought it.`);
  }

  /** Validates an object that code made by the newest rules, and gives an instance; or throws a `Problem`. */
  accept(message: MessageClass, payload: unknown, options: ReadOptions): object | Promise<object> {
    const { shapes, readers, converterOf } = this.models;
    const shape = shapes.of(message);
    const mode = { side: 'request', checked: true, byProperty: true } as const;
    const data = entryOf(this.#inProcessReaders, message, () => readers.of(shape, mode))(payload, options);
    const convert = converterOf(shape, shape, { side: 'request', input: 'data', output: 'instance' });
    return data instanceof Promise ? data.then((valid) => convert(valid)) : convert(data);
  }

  /** A handler's answer as a real instance of the class, with declared fields only. */
  instantiate(model: Class, value: unknown): object {
    const shape = this.models.shapes.of(model);
    const convert = this.models.converterOf(shape, shape, { side: 'response', input: 'object', output: 'instance' });
    return convert(asModel(value, model));
  }

  /** An object of a newest class as JSON data in a version. */
  render(model: Class, value: unknown, version: string, side: Side = 'response'): unknown {
    const [from, to] = [this.models.shapes.of(model), this.shape(model, version)];
    return this.models.converterOf(from, to, { side, input: 'object', output: 'wire' })(asModel(value, model));
  }
}
