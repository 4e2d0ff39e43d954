import { prepareValue, Unreadable } from '../../shapes/reading/prepare-value.js';
import { compileRule, type Rule } from '../../shapes/rule.js';
import type { Field, Side } from '../../shapes/shape.js';
import { hastyTest } from './hasty-test.js';
import { toWire } from './to-wire.js';

/** Whether a value passes the built-in ones of these rules, once a request's `@Transform` has had it. */
export function valueTest(field: Field, rules: readonly Rule[], side: Side): (value: unknown) => boolean {
  // Patterns come last, as they are the ones that can be slow on a string that the others would refuse.
  const builtIn = rules.filter((rule) => rule.builtIn);
  const tests = builtIn
    .toSorted((a, b) => Number(a.name === 'matches') - Number(b.name === 'matches'))
    .map((rule) => (rule.name === 'matches' ? hastyTest(rule.constraints[0], compileRule(rule)) : compileRule(rule)));
  const passes = (value: unknown): boolean => tests.every((test) => test(value));
  if (side === 'response' || field.toClass.length === 0) return passes;
  const shape = { name: field.declaredBy.name, model: field.declaredBy, fields: [field] };
  return (value) => {
    try {
      const sent = toWire(value);
      const prepared = prepareValue(shape, field, sent, { [field.name]: sent });
      return !(prepared instanceof Unreadable) && passes(prepared);
    } catch {
      // The transform refused it with a problem.
      return false;
    }
  };
}
