import type { Rule } from '../../shapes/rule.js';

/** One argument of every built-in rule of a name. */
export function constraintsOf(rules: readonly Rule[], name: string, position = 0): unknown[] {
  return rules.filter((rule) => rule.builtIn && rule.name === name).map((rule) => rule.constraints[position]);
}

/** The same, for an argument that is a number. */
export function limitsOf(rules: readonly Rule[], name: string, position = 0): number[] {
  return constraintsOf(rules, name, position).filter((limit) => typeof limit === 'number');
}
