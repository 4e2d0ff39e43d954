import { outsideRules } from '../built-in-rules.js';
import { toPointer } from '../pointer.js';
import { Problem, withPointers } from '../problem.js';
import { argumentsOf, explain, judge, type Rule } from '../rule.js';
import { isNested, type Field, type Shape, type Values } from '../shape.js';
import { valueAt } from '../values.js';
import type { VersionKnowledge } from './read-mode.js';
import { Doubts, type Place, type Reading } from './reading.js';

/** Fields that one class declares, and how to convert a model as far as that class. */
interface Group {
  readonly fields: readonly Field[];
  readonly view: ReturnType<VersionKnowledge['view']>;
}

/** A model whose rules wait until the whole payload has been read. */
export interface Deferred {
  readonly place: Place;
  readonly groups: readonly Group[];
}

/** Work that pauses at each verdict that is a promise, and so stays synchronous if none is. */
type Judging = Generator<Promise<boolean>, void, boolean>;

/** Whether a rule needs the converted model: it may read siblings, or look inside a nested model. */
export function isDeferred(field: Field, rule: Rule): boolean {
  if (!rule.builtIn || rule.when !== undefined || field.computed) return true;
  return isNested(field.type) && !outsideRules.has(rule.name);
}

/** Oldest class first, so that an `up` on the way to a later class only gets fields that have passed. */
export function groupsOf(shape: Shape, versions: VersionKnowledge): Group[] {
  const waiting = shape.fields.filter(
    (field) => field.conditions.length > 0 || field.rules.some((rule) => isDeferred(field, rule)),
  );
  const stepOf = (field: Field): number => field.origin?.step ?? Number.MAX_SAFE_INTEGER;
  return [...new Set(waiting.map(stepOf))]
    .sort((one, other) => one - other)
    .map((step) => waiting.filter((field) => stepOf(field) === step))
    .map((fields) => ({ fields, view: versions.view(shape, fields[0]?.origin) }));
}

export function runDeferred(reading: Reading): void | Promise<void> {
  const work = judgeAll(reading);
  const first = work.next();
  return first.done ? undefined : finish(work, first.value);
}

async function finish(work: Judging, pending: Promise<boolean>): Promise<void> {
  for (let next: IteratorResult<Promise<boolean>, void> = { value: pending }; !next.done;) {
    next = await next.value.then(
      (verdict) => work.next(verdict),
      (error: unknown) => work.throw(error),
    );
  }
}

function* judgeAll(reading: Reading): Judging {
  for (const { place, groups } of reading.deferred ?? []) {
    for (const group of groups) {
      if (reading.errors.length >= reading.maxErrors) return;
      const { model, incomplete } = viewOf(group, place, reading);
      // The request is refused already, and a rule that saw half a model could add an error that is not one.
      if (incomplete && reading.errors.length > 0) continue;
      for (const field of group.fields) {
        try {
          yield* judgeField(field, model, incomplete, place, reading);
        } catch (error) {
          // A rule may take for granted what the other rules ensure.
          if (error instanceof Problem || (reading.errors.length === 0 && place.errors === reading.errors)) throw error;
          if (reading.errors.length === 0) reading.refuse(place, field.name, 'invalid', `${field.name} is not valid`);
        }
      }
    }
  }
}

function viewOf(group: Group, place: Place, reading: Reading): { model: Values; incomplete: boolean } {
  const doubts = (reading.doubts ??= new Doubts());
  doubts.incomplete = false;
  try {
    return { model: group.view(place.data, doubts), incomplete: doubts.incomplete };
  } catch (error) {
    if (reading.errors.length > 0 || doubts.byModel.has(place.data)) return { model: place.data, incomplete: true };
    throw error instanceof Problem ? withPointers(error, (pointer) => place.pointer + pointer) : error;
  }
}

function* judgeField(field: Field, model: Values, incomplete: boolean, place: Place, reading: Reading): Judging {
  const { name, property } = field;
  const sent = valueAt(place.data, name);
  const value = field.computed ? model[property] : (valueAt(model, property) ?? sent);
  const held = place.held?.get(name) ?? [];
  if (field.optional && (value === undefined || value === null)) return;

  if (!field.conditions.every((condition) => condition(model, value))) {
    if (held.length === 0) return;
    reading.doubts?.byModel.get(place.data)?.delete(name);
    // Its rules do not count, so the value stays; but it would fail them, so no hand-written function may get it.
    const meetsFunction = field.origin !== undefined || (incomplete && isNested(field.type));
    if (meetsFunction && sent !== null) delete place.data[name];
    return;
  }
  if (held.length > 0) {
    place.errors.push(...held.slice(0, Math.max(0, reading.maxErrors - place.errors.length)));
    reading.doubt(place, name);
  }
  if (reading.doubts?.byModel.get(place.data)?.has(name)) {
    // A list whose items are faulty can have an error of its own as well.
    const pointer = place.pointer + toPointer([name]);
    if (place.errors.some((error) => error.pointer === pointer)) return;
  }
  for (const rule of field.rules) {
    if (!isDeferred(field, rule) || (rule.when !== undefined && !rule.when(model, value))) continue;
    const args = argumentsOf(rule, property, model, value);
    const verdict = judge(rule, args);
    if (typeof verdict === 'boolean' ? verdict : yield verdict) continue;
    const code = value === undefined ? 'required' : rule.name;
    return reading.refuse(place, name, code, explain(rule, { ...args, property: name }));
  }
}
