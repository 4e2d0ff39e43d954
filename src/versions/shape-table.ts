import type { AnyClass } from '../shapes/class.js';
import { kindOfValues } from '../shapes/infer-type.js';
import type { Field, FieldType, Literal, Shape, UnionType } from '../shapes/shape.js';
import { copyOf } from '../shapes/values.js';
import type { Timeline } from './timeline.js';
import type { Timelines } from './timelines.js';

/** A shape that knows where it stands. */
export interface DatedShape extends Shape {
  readonly timeline: Timeline;
  /** The earliest state with this shape. */
  readonly state: number;
  readonly fields: readonly DatedField[];
  /** For a union's branch: the tag that its instances get from the union, rather than from their own conversion. */
  readonly tag?: { readonly property: string; readonly value: Literal };
}

export type DatedField = Field<DatedShape>;

/** Turns a nested default, which is an instance of the newest class, into plain data of an earlier state. */
export type DefaultConverter = (newest: DatedField, field: DatedField) => (value: unknown) => unknown;

interface Row {
  /** The steps that change the model or anything inside it, newest first. */
  readonly marks: readonly number[];
  readonly shapes: Map<number, DatedShape>;
}

/** Each model's shape at each state. States between which nothing in a model changed share one object. */
export class ShapeTable {
  readonly #rows = new Map<Timeline, Row>();

  constructor(
    readonly timelines: Timelines,
    private readonly convertDefault: DefaultConverter,
  ) {}

  /** The state that all steps leave. */
  get end(): number {
    return this.timelines.steps.length;
  }

  of(model: AnyClass, state = this.end): DatedShape {
    return this.at(this.timelines.of(model), state);
  }

  at(timeline: Timeline, anyState: number): DatedShape {
    const { marks, shapes } = this.#rowOf(timeline);
    const state = marks.find((mark) => mark <= anyState) ?? 0;
    let shape = shapes.get(state);
    if (shape === undefined) {
      shape = new LazyShape(timeline, state, () => timeline.fieldsAt(state).map((field) => this.field(field, state)));
      shapes.set(state, shape);
    }
    return shape;
  }

  /** A timeline's field, with the models inside it as they are at `state`. */
  field(field: Field<Timeline>, state: number): DatedField {
    const { type, initial } = field;
    // Only nested types mention `Ref`, so a scalar field serves every state as it is.
    if (type.kind !== 'model' && type.kind !== 'union') return field as Field<never>;
    const dated = { ...field, type: this.#type(field, state) };
    if (initial === undefined) return dated;
    let convert: ((value: unknown) => unknown) | undefined;
    const newest = (): DatedField => ({ ...field, type: this.#type(field, this.end) });
    return { ...dated, initial: () => copyOf((convert ??= this.convertDefault(newest(), dated))(initial())) };
  }

  #type({ type, origin }: Field<Timeline>, state: number): FieldType<DatedShape> {
    if (type.kind === 'model') return { kind: 'model', model: this.at(type.model, state) };
    return type.kind === 'union' ? this.#union(type, origin?.step ?? this.end, state) : type;
  }

  /** The discriminator and the tags follow what the branches' own changes did to them since they were `declared`. */
  #union(union: UnionType<Timeline>, declared: number, state: number): UnionType<DatedShape> {
    const traced = union.branches.map((branch) => {
      let [name, tag] = [union.discriminator, branch.tag];
      for (const { step } of state < declared ? branch.model.between(declared, state) : []) {
        const { verb } = step;
        if (verb.kind === 'renamed' && verb.to === name) name = verb.from;
        if (verb.kind === 'valueRenamed' && verb.field === name && verb.to === tag) tag = verb.from;
      }
      return { branch, name, tag };
    });
    const discriminator = traced.find(({ name }) => name !== union.discriminator)?.name ?? union.discriminator;
    const branches = traced.map(({ branch, tag }) => {
      const shape = this.at(branch.model, state);
      const fields = (): DatedField[] => withTag(shape, discriminator, tag);
      const own = branch.model.fieldsAt(this.end).find(({ name }) => name === union.discriminator);
      const isGiven = own === undefined ? union.keepsTag : branch.tag !== branch.id;
      const given = isGiven ? { property: own?.property ?? union.discriminator, value: branch.id } : undefined;
      return { id: branch.id, tag, model: new LazyShape(shape.timeline, shape.state, fields, given) };
    });
    return { ...union, discriminator, branches };
  }

  #rowOf(timeline: Timeline): Row {
    let row = this.#rows.get(timeline);
    if (row === undefined) {
      const inside = [...this.timelines.reachableFrom(timeline)];
      const marks = new Set(inside.flatMap(({ transitions }) => transitions.map(({ step }) => step.index)));
      row = { marks: [...marks].sort((one, other) => other - one), shapes: new Map() };
      this.#rows.set(timeline, row);
    }
    return row;
  }
}

/** Its fields are worked out on first use, as a model may hold itself. */
class LazyShape implements DatedShape {
  #fields: readonly DatedField[] | (() => readonly DatedField[]);

  constructor(
    readonly timeline: Timeline,
    readonly state: number,
    fields: () => readonly DatedField[],
    readonly tag?: DatedShape['tag'],
  ) {
    this.#fields = fields;
  }

  get name(): string {
    return this.timeline.model.name;
  }

  get model(): Shape['model'] {
    return this.timeline.model;
  }

  get fields(): readonly DatedField[] {
    return typeof this.#fields === 'function' ? (this.#fields = this.#fields()) : this.#fields;
  }
}

/** A branch's fields with the discriminator first. The union has judged its value, so it has no rules of its own. */
function withTag(shape: DatedShape, name: string, tag: Literal): DatedField[] {
  const declared = shape.fields.find((field) => field.name === name);
  const tagField: DatedField = {
    name,
    property: declared?.property ?? name,
    declaredName: declared?.declaredName ?? name,
    declaredBy: shape.model,
    type: { kind: kindOfValues([tag]) },
    list: false,
    typed: false,
    values: [tag],
    optional: false,
    required: true,
    nullable: false,
    rules: [],
    conditions: [],
    checksInside: false,
    toClass: [],
    toPlain: [],
    exposed: false,
    computed: false,
    inRequests: true,
    inResponses: true,
  };
  return [tagField, ...shape.fields.filter((field) => field !== declared)];
}
