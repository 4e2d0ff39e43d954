import { entryOf } from '../../shapes/entry-of.js';
import type { Rule } from '../../shapes/rule.js';
import { modelsOf, type Field } from '../../shapes/shape.js';
import type { DatedShape } from '../../versions/shape-table.js';
import { limitsOf } from '../samples/constraints-of.js';
import type { SampleOptions } from '../samples/sample-options.js';

const usualReach = 1000;
const usualOpenList = 20;

/**
 * Aims samples at the rules on the other side of each change. No edge case of a free string would meet
 * `@IsNotIn(['admin'])`, and none of an unbounded one `@MaxLength(5000)`.
 */
export function aimSamples(roots: Iterable<DatedShape>): SampleOptions {
  const timelines = new Set([...roots].map(({ timeline }) => timeline));
  // Whatever else a field's copies in other versions change, they keep its name in its class.
  const suspects = new Map<string, Set<unknown>>();
  const changed = new Set<Rule>();
  for (const timeline of timelines) {
    const { transitions } = timeline;
    for (const field of [...timeline.fieldsAt(0), ...transitions.flatMap(({ newFields }) => newFields)]) {
      for (const inner of modelsOf(field.type)) timelines.add(inner);
    }
    for (const { step, oldFields, newFields } of transitions) {
      if (!('old' in step.verb)) continue;
      const fields = [...oldFields, ...newFields];
      const rules = fields.flatMap((field) => field.rules);
      for (const rule of rules) changed.add(rule);
      for (const field of fields) {
        const known = entryOf(suspects, field.property, () => new Set());
        for (const value of rules.flatMap(refusedBy)) known.add(value);
      }
    }
  }
  const beyond = (name: string, position = 0): number =>
    limitsOf([...changed], name, position).reduce((most, limit) => Math.max(most, limit + 1), 0);
  return {
    longestText: Math.min(
      Math.max(usualReach, beyond('maxLength'), beyond('isLength', 1), beyond('isByteLength', 1)),
      1_100_000,
    ),
    longestList: Math.max(usualReach, beyond('arrayMaxSize')),
    longestOpenList: Math.max(usualOpenList, beyond('arrayMaxSize')),
    suspects: (field: Field) => [...(suspects.get(field.property) ?? [])],
  };
}

function refusedBy({ name, builtIn, constraints: [first] }: Rule): unknown[] {
  if (!builtIn) return [];
  if (name === 'notContains') return [first, `a${String(first)}a`];
  return ['notEquals', 'isNotIn', 'arrayNotContains'].includes(name) ? [first].flat() : [];
}
