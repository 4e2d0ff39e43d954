import { didYouMean } from '../shapes/closest.js';
import { allowedValues, kindOfValues, withValues } from '../shapes/infer-type.js';
import { compileRule } from '../shapes/rule.js';
import type { Field, Literal } from '../shapes/shape.js';
import type { Step } from './step.js';
import type { VerbOf } from './verb.js';

/** What one step did to one model. */
export interface Transition<Ref> {
  readonly step: Step;
  readonly before: readonly Field<Ref>[];
  readonly after: readonly Field<Ref>[];
  /** The fields of `before` that the step concerns. */
  readonly oldFields: readonly Field<Ref>[];
  /** The fields of `after` that stand in their place. */
  readonly newFields: readonly Field<Ref>[];
}

export interface Undoing<Ref> {
  readonly step: Step;
  readonly modelName: string;
  readonly after: readonly Field<Ref>[];
  /** For `.was`: the fields of the class that the change names, which for a subclass are not all. */
  readonly wholeOf: () => readonly string[];
  /** The old class's fields, given the ones that stand in their place. */
  readonly oldFields: (newFields: readonly Field<Ref>[]) => Field<Ref>[];
}

/** A fault in a step. One that is `forgivable` only means, for a subclass or a copy, that the step passes it by. */
export interface Mistake {
  readonly text: string;
  readonly forgivable: boolean;
}

/** Derives a model's fields before a step from those after it. */
export function undo<Ref>(undoing: Undoing<Ref>): Transition<Ref> | Mistake[] {
  const { step, after, modelName } = undoing;
  const { verb } = step;
  const names = namesIn(undoing);
  const known = after.map((field) => field.name);
  const unknown = names.filter((name) => !known.includes(name));
  if (unknown.length > 0 && verb.kind !== 'was') {
    return unknown.map((name) => {
      const asProperty = after.find((field) => field.property === name && field.declaredName === field.name);
      const remedy = asProperty
        ? ` Use its name on the wire, "${asProperty.name}".`
        : didYouMean(name, known) || ` Its fields there are: ${known.join(', ') || 'none'}.`;
      return { text: `${modelName} has no field "${name}" in ${step.version}.${remedy}`, forgivable: true };
    });
  }
  const newFields = after.filter((field) => names.includes(field.name));
  const oldFields = formerFields(undoing, newFields);
  if (!Array.isArray(oldFields)) return [oldFields];

  const kept = after.filter((field) => !newFields.includes(field));
  const clashes = oldFields.filter((old) => kept.some((field) => field.name === old.name));
  if (clashes.length > 0) {
    const remedy =
      verb.kind === 'renamed'
        ? 'If that is a new field, list its .added() after this step.'
        : 'If it changed, use .replaced() and list it among the new fields.';
    return clashes.map(({ name }) => ({
      text: `${modelName} still has a field "${name}" in ${step.version}, so it would have had two. ${remedy}`,
      forgivable: false,
    }));
  }
  const at = newFields[0] === undefined ? kept.length : after.indexOf(newFields[0]);
  return { step, before: kept.toSpliced(at, 0, ...oldFields), after, oldFields, newFields };
}

function namesIn<Ref>({ step: { verb }, wholeOf }: Undoing<Ref>): readonly string[] {
  if (verb.kind === 'renamed') return [verb.to];
  if (verb.kind === 'replaced') return [verb.fields].flat();
  if (verb.kind === 'was') return wholeOf();
  return 'field' in verb ? [verb.field] : [];
}

function formerFields<Ref>(undoing: Undoing<Ref>, newFields: readonly Field<Ref>[]): Field<Ref>[] | Mistake {
  const { verb } = undoing.step;
  const [field] = newFields;
  if ('old' in verb) {
    const oldFields = undoing.oldFields(newFields);
    if (oldFields.length > 0 || verb.kind === 'was') return oldFields;
    return { text: `${verb.old.name} has no fields. A field exists only if it has a decorator.`, forgivable: false };
  }
  if (verb.kind === 'renamed' && field) return [{ ...field, name: verb.from }];
  if ((verb.kind === 'valueAdded' || verb.kind === 'valueRenamed') && field) {
    const former = withFormerValues(field, verb, `${undoing.modelName}.${field.name}`, undoing.step.version);
    return 'forgivable' in former ? former : [former];
  }
  return [];
}

function withFormerValues<Ref>(
  field: Field<Ref>,
  verb: VerbOf<'valueAdded' | 'valueRenamed'>,
  place: string,
  version: string,
): Field<Ref> | Mistake {
  const { type, initial } = field;
  const values = type.kind === 'union' ? type.branches.map((branch) => branch.tag) : field.values;
  const value = verb.kind === 'valueAdded' ? verb.value : verb.to;
  if (values === undefined) {
    const text = `${place} is neither an enum nor a union. List its values with @IsIn or @IsEnum, or use .replaced().`;
    return { text, forgivable: true };
  }
  if (!values.includes(value)) {
    const remedy = didYouMean(String(value), values.map(String)) || ` Its values there are: ${values.join(', ')}.`;
    return { text: `${place} has no value ${JSON.stringify(value)} in ${version}.${remedy}`, forgivable: true };
  }
  if (verb.kind === 'valueRenamed' && values.includes(verb.from)) {
    const text = `${place} still has the value ${JSON.stringify(verb.from)} in ${version}. Use .valueAdded() instead.`;
    return { text, forgivable: false };
  }
  if (verb.kind === 'valueAdded' && values.length === 1) {
    return { text: `${place} would have had no value at all. Use .added() for a new field.`, forgivable: true };
  }
  const former = (one: Literal): Literal[] => (one !== value ? [one] : verb.kind === 'valueRenamed' ? [verb.from] : []);
  if (type.kind === 'union') {
    const branches = type.branches.flatMap((branch) => former(branch.tag).map((tag) => ({ ...branch, tag })));
    return { ...field, type: { ...type, branches } };
  }
  const oldValues = values.flatMap(former);
  const respell = (one: unknown): unknown =>
    Array.isArray(one) ? one.map(respell) : one === value && verb.kind === 'valueRenamed' ? verb.from : one;
  return {
    ...field,
    type: verb.kind === 'valueRenamed' ? { kind: kindOfValues(oldValues) } : type,
    values: oldValues,
    rules: field.rules.flatMap((rule) => {
      if (rule.each !== field.list || !rule.builtIn) return rule;
      const listed = allowedValues(rule);
      if (listed !== undefined) return withValues(rule, listed.flatMap(former));
      // A rule beside the list, such as @IsString, was written for the new spelling and must not refuse the old.
      return verb.kind === 'valueRenamed' && !compileRule(rule)(verb.from) ? [] : rule;
    }),
    ...(initial && { initial: () => respell(initial()) }),
  };
}
