import * as classValidator from 'class-validator';
import type { FrozenRule } from './frozen-version.js';
import { quote, valueCode } from './value-code.js';

const decorators = new Map(
  Object.entries<unknown>(classValidator).flatMap(([name, exported]) =>
    /^[A-Z]/.test(name) && typeof exported === 'function'
      ? [[name.toLowerCase(), { name, arity: exported.length }]]
      : [],
  ),
);

/** How many arguments come before the validation options, where the function's length does not tell. */
const argumentCounts = new Map([
  ['isNumber', 1],
  ['matches', 1],
  ['arrayUnique', 0],
]);

/** The name of the class-validator decorator that states a built-in rule. */
export function decoratorOf({ name, custom }: FrozenRule): string | undefined {
  return custom ? undefined : decorators.get(name === 'isLength' ? 'length' : name.toLowerCase())?.name;
}

/** A rule as its decorator, such as `@Length(1, 20)`; a custom one in words. */
export function ruleCode(rule: FrozenRule): string {
  const decorator = decoratorOf(rule);
  const args = (rule.args ?? []).map(valueCode);
  if (decorator === undefined) {
    const constraints = args.length > 0 ? ` with ${args.join(', ')}` : '';
    return `the validator ${quote(rule.name)}${constraints}${rule.each ? ' for each item' : ''}`;
  }
  const options = [...(rule.each ? ['each: true'] : []), ...(rule.conditional ? ['validateIf: <a function>'] : [])];
  if (options.length > 0) {
    const count = argumentCounts.get(rule.name) ?? (decorators.get(decorator.toLowerCase())?.arity ?? 1) - 1;
    while (args.length < count) args.push(rule.name === 'isNumber' ? '{}' : 'undefined');
    args.push(`{ ${options.join(', ')} }`);
  }
  return `@${decorator}(${args.join(', ')})`;
}
