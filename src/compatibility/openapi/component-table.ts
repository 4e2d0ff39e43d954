import { descriptionOf } from '../../shapes/describe.js';
import { entryOf } from '../../shapes/entry-of.js';
import { fieldsOf, isNested, type Field, type NestedType, type Shape, type Side } from '../../shapes/shape.js';
import { fieldSchema } from './field-schema.js';
import type { JsonSchema } from './json-schema.js';
import { Names } from './names.js';

/** How a model travels. In a request, one that lacks `@ValidateNested` is `unchecked`: none of its rules run. */
export type Form = Side | 'unchecked';

/** A model in one form. Names are given once all are known, so a reference is written only when it becomes JSON. */
class Component {
  schema: JsonSchema = {};
  label = '';

  constructor(
    readonly shape: Shape,
    readonly form: Form,
    readonly name: string,
  ) {}

  toJSON(): string {
    return `#/components/schemas/${this.label}`;
  }
}

const suffixes: Record<Form, string> = { response: '', request: 'Input', unchecked: 'Unchecked' };
const forms: readonly Form[] = ['response', 'request', 'unchecked'];

// Versions share their scalar fields, so most of a document has been worked out for another.
const scalars = new WeakMap<Field, Map<string, JsonSchema>>();

/** The schemas of one document's models. */
export class ComponentTable {
  readonly #byShape = new Map<Shape, Map<Form, Component>>();
  readonly #all: Component[] = [];

  constructor(private readonly rejectsUnknown: boolean) {}

  reference(shape: Shape, form: Form, name = shape.name): JsonSchema {
    const known = entryOf(this.#byShape, shape, () => new Map<Form, Component>());
    const component = known.get(form) ?? new Component(shape, form, name);
    if (!known.has(form)) {
      // Listed before it is built, as a model may hold itself.
      known.set(form, component);
      this.#all.push(component);
      const description = descriptionOf(shape.model)?.text;
      component.schema = { ...(description && { description }), ...this.object(fieldsOf(shape, sideOf(form)), form) };
    }
    return { $ref: component };
  }

  object(fields: readonly Field[], form: Form): JsonSchema {
    const required = fields.filter((field) => inForm(field, form).required).map(({ name }) => name);
    return {
      type: 'object',
      ...(required.length > 0 && { required }),
      properties: Object.fromEntries(fields.map((field) => [field.name, this.field(field, form)])),
      ...(this.rejectsUnknown && form !== 'response' && { additionalProperties: false }),
    };
  }

  field(field: Field, form: Form, asText = false): JsonSchema {
    const inner = form === 'response' || (form === 'request' && field.checksInside) ? form : 'unchecked';
    const nested = (type: NestedType): JsonSchema => this.#nested(type, inner);
    const build = (): JsonSchema => fieldSchema(inForm(field, form), { side: sideOf(form), asText, nested });
    if (isNested(field.type)) return build();
    return entryOf(
      entryOf(scalars, field, () => new Map<string, JsonSchema>()),
      `${form} ${asText}`,
      build,
    );
  }

  /** Names the components and gives their schemas. Forms of a model that came out alike share one name. */
  finish(reserved: readonly string[]): Record<string, JsonSchema> {
    const sets = this.#alike().map((set) => set.toSorted((a, b) => forms.indexOf(a.form) - forms.indexOf(b.form)));
    const names = new Names(reserved);
    const plain = new Set<unknown>();
    const schemas: [string, JsonSchema][] = [];
    for (const form of forms) {
      for (const set of sets) {
        const [first] = set;
        if (first?.form !== form) continue;
        const label = names.take(first.name + (plain.has(first.shape.model) ? suffixes[form] : ''));
        plain.add(first.shape.model);
        for (const component of set) component.label = label;
        schemas.push([label, first.schema]);
      }
    }
    return Object.fromEntries(schemas.sort(([one], [other]) => (one < other ? -1 : 1)));
  }

  /** Starts from each model's forms being alike, and splits until that holds, which works for recursive models too. */
  #alike(): Component[][] {
    let sets = groupedBy(this.#all, ({ shape }) => shape.model);
    for (let count = 0; count !== sets.length;) {
      count = sets.length;
      sets.forEach((set, at) => set.forEach((component) => (component.label = String(at))));
      sets = sets.flatMap((set) => (set.length === 1 ? [set] : groupedBy(set, ({ schema }) => JSON.stringify(schema))));
    }
    return sets;
  }

  #nested(type: NestedType, form: Form): JsonSchema {
    if (type.kind === 'model') return this.reference(type.model, form);
    const branches = type.branches.map(({ tag, model }) => ({ tag, schema: this.reference(model, form) }));
    const mapping = Object.fromEntries(branches.map(({ tag, schema }) => [String(tag), schema.$ref]));
    const isNamed = branches.every(({ tag }) => typeof tag === 'string');
    return {
      oneOf: branches.map(({ schema }) => schema),
      ...(isNamed && { discriminator: { propertyName: type.discriminator, mapping } }),
    };
  }
}

function sideOf(form: Form): Side {
  return form === 'response' ? form : 'request';
}

/** Where no rule runs, only dates, nested models and unions' tags are still read. */
function inForm(field: Field, form: Form): Field {
  const isTag = field.values !== undefined && field.rules.length === 0;
  if (form !== 'unchecked' || isTag) return field;
  const isRead = isNested(field.type) || field.type.kind === 'date';
  const free = { ...field, rules: [], conditions: [], values: undefined, required: false, nullable: true };
  return isRead ? free : { ...free, type: { kind: 'any' }, list: false };
}

function groupedBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) entryOf(groups, keyOf(item), (): T[] => []).push(item);
  return [...groups.values()];
}
