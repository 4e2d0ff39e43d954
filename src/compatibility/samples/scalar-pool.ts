import fc from 'fast-check';
import type { Rule } from '../../shapes/rule.js';
import type { Field, Side } from '../../shapes/shape.js';
import { datePool } from './date-pool.js';
import { examplesOf } from './examples-of.js';
import { formats } from './formats.js';
import { numberPool } from './number-pool.js';
import { narrowed, type Pool } from './pool.js';
import type { SampleOptions } from './sample-options.js';
import { stringPool } from './string-pool.js';
import { valueTest } from './value-test.js';

const objects = [{ a: 1 }, { a: { b: [1, 'é', null] }, '': true }, {}];

/** Values that the built-in rules admit for a field that holds no model, or for the items of such a list. */
export function scalarPool(field: Field, side: Side, options: SampleOptions): Pool | undefined {
  const rules = field.rules.filter((rule) => rule.each === field.list);
  const test = valueTest(field, rules, side);
  const isTransformed = side === 'request' && field.toClass.length > 0;
  const passes = field.list ? (item: unknown) => test([item]) || (isTransformed && test([item].join())) : test;
  const examples = examplesOf(field).flatMap((example): unknown[] => (field.list ? [example].flat() : [example]));
  // An asynchronous rule is not run, so only its author's examples are known to pass it.
  if (examples.length > 0 && field.values === undefined && rules.some((rule) => rule.async)) {
    return narrowed(constants(examples), passes);
  }
  const { edges, arbitrary } = candidates(field, rules, passes, options.longestText ?? 300);
  const isCustom = rules.some((rule) => !rule.builtIn);
  const isText = field.values === undefined && (field.type.kind === 'string' || field.type.kind === 'any');
  // An author's own rule is often a common format under another name.
  const guesses = isCustom && isText ? [...formats.values()].flatMap(({ known }) => known.slice(0, 2)) : [];
  const suspects = field.values === undefined ? (options.suspects?.(field) ?? []) : [];
  const fitting = suspects.filter((value) => edges.some((edge) => typeof edge === typeof value));
  const all = isCustom ? [...examples, ...edges, ...fitting, ...guesses] : [...edges, ...examples, ...fitting];
  return (
    narrowed({ edges: all, arbitrary }, passes) ??
    (isTransformed ? narrowed({ edges: all.map(String), arbitrary: arbitrary.map(String) }, passes) : undefined)
  );
}

function candidates(field: Field, rules: readonly Rule[], passes: (value: unknown) => boolean, longest: number): Pool {
  if (field.values !== undefined) return constants(field.values);
  switch (field.type.kind) {
    case 'string':
      return stringPool(rules, passes, longest);
    case 'integer':
    case 'number':
      return numberPool(rules, field.type.kind === 'integer');
    case 'boolean':
      return constants([false, true]);
    case 'date':
      return datePool(rules);
    case 'object':
      return constants(objects);
    default: {
      const listed = rules.flatMap(({ name, constraints }) => (name === 'isIn' ? constraints.flat() : []));
      const others = constants([...listed, true, false, ...objects, [], ['a', 1]]);
      const pools = [stringPool(rules, passes, Math.min(longest, 300)), numberPool(rules, false), others];
      return { edges: pools.flatMap(({ edges }) => edges), arbitrary: fc.oneof(...pools.map((one) => one.arbitrary)) };
    }
  }
}

function constants(values: readonly unknown[]): Pool {
  return { edges: values, arbitrary: fc.nat(Math.max(0, values.length - 1)).map((at) => values[at]) };
}
