import { itemMisfit, misfit } from '../shapes/misfit.js';
import { argumentsOf, explain, judge, type Rule } from '../shapes/rule.js';
import { fieldsOf, isNested, type Field } from '../shapes/shape.js';
import { todoText } from '../shapes/todo.js';
import { isValues, valueAt } from '../shapes/values.js';
import { outsideRules } from '../shapes/built-in-rules.js';
import { asData } from './conversion/hand-written.js';
import type { ShapeTable } from './shape-table.js';
import { stepFault } from './step.js';
import type { Timeline } from './timeline.js';
import type { Transition } from './undo.js';

/** Judges the values that a change states, `default` and `olderSee`, by the rules of their fields. */
export function valueFaults(shapes: ShapeTable, { step, oldFields, newFields }: Transition<Timeline>): string[] {
  const { verb } = step;
  const [added, older] = [newFields[0], oldFields[0]];
  try {
    if (verb.kind === 'added' && verb.default !== undefined && !todoText(verb.default) && added !== undefined) {
      const field = shapes.field(added, step.index);
      const stated: unknown = typeof verb.default === 'function' ? Reflect.apply(verb.default, null, []) : verb.default;
      const value = asData(field, stated);
      const wrong = misfit(field, value, 'request') ?? brokenRule(field, value);
      if (wrong === undefined) return [];
      return [stepFault(step, `The default is refused by the field's own rules: ${wrong}. Give one that meets them.`)];
    }
    if (verb.kind === 'valueAdded' && older !== undefined) {
      const field = shapes.field(older, step.index);
      const { olderSee } = verb;
      const isAbsence = olderSee === null && field.nullable && !field.list;
      if (olderSee === undefined || typeof olderSee === 'function' || isAbsence) return [];
      const wrong = itemMisfit(field, asData(field, olderSee), 'response', field.name);
      return wrong === undefined ? [] : [stepFault(step, `"olderSee" is unknown to older versions too: ${wrong}.`)];
    }
  } catch (error) {
    return [stepFault(step, `Making its value threw ${String(error)}. Correct the function.`)];
  }
  return [];
}

/** The first rule that a well-typed value breaks, of those that need neither siblings nor I/O. */
function brokenRule(field: Field, value: unknown): string | undefined {
  if (value === undefined || value === null || field.conditions.length > 0) return undefined;
  const { type } = field;
  const rules = field.rules.filter((rule) => !isNested(type) || outsideRules.has(rule.name));
  const broken = rules.find((rule) => rule.when === undefined && !rule.async && refuses(rule, field, value));
  if (broken !== undefined) return explain(broken, argumentsOf(broken, field.name, {}, value));
  if (!isNested(type) || !field.checksInside) return undefined;
  for (const item of [value].flat().filter(isValues)) {
    const shape =
      type.kind === 'model' ? type.model : type.branches.find(({ tag }) => tag === item[type.discriminator])?.model;
    for (const inner of shape ? fieldsOf(shape, 'request') : []) {
      const found = brokenRule(inner, valueAt(item, inner.name));
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

function refuses(rule: Rule, field: Field, value: unknown): boolean {
  let readsModel = false;
  const model = new Proxy({}, { get: (_, key) => void (readsModel ||= key !== 'constructor') });
  try {
    const verdict = judge(rule, argumentsOf(rule, field.property, model, value));
    if (verdict instanceof Promise) verdict.catch(() => undefined);
    return verdict === false && !readsModel;
  } catch {
    return false;
  }
}
