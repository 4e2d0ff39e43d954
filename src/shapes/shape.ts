import type { Class } from './class.js';
import type { Rule } from './rule.js';

export type Side = 'request' | 'response';

/** An enum value or a union's tag. */
export type Literal = string | number | boolean | null;

/** A model's values by field name. */
export type Values = Record<string, unknown>;

export type ScalarKind = 'string' | 'integer' | 'number' | 'boolean' | 'date' | 'object' | 'any';

export interface Branch<Ref = Shape> {
  /** The tag as the class declares it, which stays the same when versions spell it differently. */
  readonly id: Literal;
  readonly tag: Literal;
  readonly model: Ref;
}

export interface UnionType<Ref = Shape> {
  readonly kind: 'union';
  /** The wire name of the field that holds the tag. */
  readonly discriminator: string;
  /** Whether instances keep the tag even if their class does not declare it. */
  readonly keepsTag: boolean;
  readonly branches: readonly Branch<Ref>[];
}

export type NestedType<Ref = Shape> = { readonly kind: 'model'; readonly model: Ref } | UnionType<Ref>;

export type FieldType<Ref = Shape> = { readonly kind: ScalarKind } | NestedType<Ref>;

export type Transform = (value: unknown, holder: object) => unknown;

/** The old class that a change took a field from, and that change's step. */
export interface Origin {
  readonly model: Class;
  readonly step: number;
}

/** One field. `Ref` is how it refers to nested models: by class as declared, by shape once a version is fixed. */
export interface Field<Ref = Shape> {
  /** The name on the wire. */
  readonly name: string;
  /** The property of the class that declares it. */
  readonly property: string;
  /** The wire name that its class gives it, before any rename. */
  readonly declaredName: string;
  readonly declaredBy: Class;
  readonly origin?: Origin;

  /** The type of the value or, for a list, of each item. */
  readonly type: FieldType<Ref>;
  readonly list: boolean;
  /** Whether `@Type` names the type. */
  readonly typed: boolean;
  /** The allowed values, for an enum. */
  readonly values?: readonly Literal[];

  /** Marked `@IsOptional()`: no rule judges an absent or null value. */
  readonly optional: boolean;
  /** Absence is always refused. */
  readonly required: boolean;
  /** Null can be accepted. */
  readonly nullable: boolean;
  /** Makes the value that fills absence. */
  readonly initial?: () => unknown;
  /** Its initialiser breaks its own rules, as `name = ''` can, so absence is refused whatever else is declared. */
  readonly hasPlaceholder?: boolean;

  /** Type rules first, then in the order written. */
  readonly rules: readonly Rule[];
  /** From `@ValidateIf`: the rules count only if all of these hold. */
  readonly conditions: readonly ((model: object, value: unknown) => unknown)[];
  /** For a nested model: whether `@ValidateNested` has its own rules checked. */
  readonly checksInside: boolean;

  readonly toClass: readonly Transform[];
  readonly toPlain: readonly Transform[];
  /** Marked `@Expose`, so its transforms run on an absent value too. */
  readonly exposed: boolean;
  /** A getter or a method. */
  readonly computed: boolean;
  readonly inRequests: boolean;
  readonly inResponses: boolean;
}

/** A model in one version. Versions in which neither it nor anything inside it changed share one object. */
export interface Shape {
  readonly name: string;
  readonly model: Class;
  /** Use `fieldsOf` for one side. A union's branch lists the discriminator too, with its tag as the only value. */
  readonly fields: readonly Field[];
}

/** The fields that travel in requests, or in responses. */
export function fieldsOf<Ref>(model: { readonly fields: readonly Field<Ref>[] }, side: Side): Field<Ref>[] {
  return model.fields.filter((field) => travels(field, side));
}

export function travels(field: Field<unknown>, side: Side): boolean {
  return side === 'request' ? field.inRequests : field.inResponses;
}

export function isNested<Ref>(type: FieldType<Ref>): type is NestedType<Ref> {
  return type.kind === 'model' || type.kind === 'union';
}

/** The models that a value of this type can be. */
export function modelsOf<Ref>(type: FieldType<Ref>): Ref[] {
  if (type.kind === 'union') return type.branches.map((branch) => branch.model);
  return type.kind === 'model' ? [type.model] : [];
}

/** The same type with each model replaced. */
export function mapModels<From, To>(type: FieldType<From>, map: (model: From, tag?: Literal) => To): FieldType<To> {
  if (type.kind === 'model') return { kind: 'model', model: map(type.model) };
  if (type.kind !== 'union') return type;
  return { ...type, branches: type.branches.map((branch) => ({ ...branch, model: map(branch.model, branch.tag) })) };
}
