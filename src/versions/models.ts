import { entryOf } from '../shapes/entry-of.js';
import { PayloadReaders, type PayloadReader } from '../shapes/reading/payload-reader.js';
import type { VersionKnowledge } from '../shapes/reading/read-mode.js';
import { Doubts } from '../shapes/reading/reading.js';
import type { Field, Origin, Shape } from '../shapes/shape.js';
import { isValues, setValue, valueAt } from '../shapes/values.js';
import type { Accelerator } from './accelerator.js';
import { compilePlan, convertValue } from './conversion/compile-plan.js';
import { cachedConverters } from './conversion/converters.js';
import { compileOperations, type Converter, type ConverterOf } from './conversion/operations.js';
import type { Advance, Mode } from './conversion/plan.js';
import { counterpartName } from './counterpart.js';
import { ShapeTable, type DatedField, type DatedShape } from './shape-table.js';
import type { Step } from './step.js';
import { Timelines } from './timelines.js';

/** One api's models: their shapes in every state, and the readers and converters compiled from them. */
export class Models implements VersionKnowledge {
  readonly shapes: ShapeTable;
  readonly converterOf: ConverterOf;
  readonly readers = new PayloadReaders(this);
  readonly #quickConverterOf: ConverterOf | undefined;
  readonly #otherNames = new WeakMap<Shape, Map<string, Map<string, string[]>>>();

  /** `states` gives each version's state, oldest first. */
  constructor(
    steps: readonly Step[],
    private readonly states: ReadonlyMap<string, number>,
    private readonly accelerator: Accelerator | undefined,
  ) {
    this.shapes = new ShapeTable(new Timelines(steps), (newest, field) => this.#defaultConverter(newest, field));
    this.converterOf = cachedConverters(this.shapes, compilePlan);
    this.#quickConverterOf = accelerator && cachedConverters(this.shapes, accelerator.compilePlan);
  }

  /** Validates requests of a shape, by the accelerator's way where there is one. */
  requestReader(shape: Shape): PayloadReader {
    let full: PayloadReader | undefined;
    const read: PayloadReader = (payload, options) =>
      (full ??= this.readers.of(shape, { side: 'request', checked: true, byProperty: false }))(payload, options);
    const quick = this.accelerator?.readerOf(shape);
    if (quick === undefined) return read;
    return (payload, options) => {
      try {
        const data = isValues(payload) ? quick(payload, options.unknownFields === 'reject') : undefined;
        if (data !== undefined) return data;
      } catch {
        // A validator threw, which the full reader reports as a refusal.
      }
      return read(payload, options);
    };
  }

  /** A converter for a caller's own payload or answer, by the accelerator's way where there is one. */
  wholeConverter(from: DatedShape, to: DatedShape, mode: Mode): Converter {
    const quick = this.#quickConverterOf?.(from, to, mode);
    if (quick === undefined) return this.converterOf(from, to, mode);
    return (input) => {
      try {
        return quick(input);
      } catch {
        // Conversion is pure, so the closures meet the same failure, and can say where it lies.
        return this.converterOf(from, to, mode)(input);
      }
    };
  }

  view(anyShape: Shape, origin: Origin | undefined): ReturnType<VersionKnowledge['view']> {
    const { shapes, converterOf } = this;
    const shape = dated(anyShape);
    const toInstance = { side: 'request', input: 'data', output: 'instance' } as const;
    if (origin === undefined) {
      const convert = converterOf(shape, shapes.at(shape.timeline, shapes.end), toInstance);
      const { tag } = shape;
      if (tag === undefined) return convert;
      return (data, doubts) => {
        const instance = convert(data, doubts);
        setValue(instance, tag.property, tag.value);
        return instance;
      };
    }
    const [whole, old] = [shapes.at(shape.timeline, origin.step - 1), shapes.of(origin.model, origin.step - 1)];
    const toStep = converterOf(shape, whole, { ...toInstance, output: 'data' });
    const toOldClass = converterOf(old, shapes.of(origin.model), toInstance);
    const siblings = whole.fields.filter(({ name }) => !old.fields.some((field) => field.name === name));
    return (data, doubts) => {
      const atStep = toStep(data, doubts);
      // The first conversion made new objects, so which of them are in doubt is no longer known.
      const later = doubts.byModel.has(data) ? new Doubts(true) : doubts.trusting;
      later.incomplete = false;
      const instance = toOldClass(atStep, later);
      doubts.incomplete ||= later.incomplete;
      for (const { name } of siblings) setValue(instance, name, valueAt(atStep, name));
      return instance;
    };
  }

  hint(shape: Shape, { name }: Field, keys: readonly string[]): string | undefined {
    const byField = entryOf(this.#otherNames, shape, () => new Map<string, Map<string, string[]>>());
    const others = entryOf(byField, name, () => this.#namesOf(dated(shape), name));
    const key = others.size === 0 ? undefined : keys.find((one) => others.has(one));
    if (key === undefined) return undefined;
    const versions = others.get(key) ?? [];
    const span = versions.length > 2 ? `${versions[0]} to ${versions.at(-1)}` : versions.join(' and ');
    return `"${key}" was sent, which belongs to version ${span}. Ask for that version, or send "${name}".`;
  }

  /** The names that stand for a field in other versions, each with those versions. */
  #namesOf({ timeline, state }: DatedShape, name: string): Map<string, string[]> {
    const names = new Map<string, string[]>();
    for (const [version, other] of this.states) {
      const own = counterpartName(timeline, name, state, other);
      for (const field of timeline.fieldsAt(other)) {
        const isRelated = field.name === own || counterpartName(timeline, field.name, other, state) === name;
        if (isRelated && field.name !== name) entryOf(names, field.name, () => []).push(version);
      }
    }
    return names;
  }

  #defaultConverter(newest: DatedField, field: DatedField): (value: unknown) => unknown {
    const [from, to] = [newest.type, field.type];
    const advance: Advance = { kind: 'advance', from, to, input: 'object', output: 'data', pairing: 'id' };
    const convert = compileOperations([advance], 'request', this.converterOf);
    return (value) => (convert === undefined ? value : convertValue(value, convert, undefined));
  }
}

/** Every shape that a reader or an edition holds came from the shape table. */
export function dated(shape: Shape): DatedShape {
  return shape as DatedShape;
}
