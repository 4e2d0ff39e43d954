import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { AnyClass } from './class.js';
import { IndexedList } from './indexed-list.js';
import { isThenable } from './values.js';

/** One validator on one field. */
export interface Rule {
  /** class-validator's name for it, such as `isEmail`: the `code` of its errors. */
  readonly name: string;
  readonly constraints: readonly unknown[];
  /** Judges each item of a list. */
  readonly each: boolean;
  /** One of class-validator's own, so it is synchronous and reads nothing but the value. */
  readonly builtIn: boolean;
  /** Declared as asynchronous. */
  readonly async: boolean;
  /** The `validateIf` option. */
  readonly when?: (model: object, value: unknown) => unknown;
  readonly message?: string | ((args: ValidationArguments) => string);
  /** The validator's class, which is what `@Validate` names. */
  readonly validatorClass: AnyClass;
  /** Fetched on use, as class-validator's container may be set after the DTOs are loaded. */
  readonly validator: () => ValidatorConstraintInterface;
}

export function argumentsOf(rule: Rule, property: string, object: object, value: unknown): ValidationArguments {
  // class-validator's type is mutable, though no validator changes its constraints.
  const constraints = rule.constraints as unknown[];
  return { targetName: object.constructor?.name ?? '', property, object, value, constraints };
}

/** A built-in rule as a plain test. A validator that throws on a value has refused that value. */
export function compileRule(rule: Rule): (value: unknown) => boolean {
  const validator = rule.validator();
  const args = argumentsOf(rule, '', {}, undefined);
  const searches = searchesList(rule);
  const test = (value: unknown): boolean => {
    try {
      const isLong = searches && Array.isArray(value) && value.length > 100;
      return Boolean(validator.validate(isLong ? IndexedList.from(value) : value, args));
    } catch {
      return false;
    }
  };
  return rule.each ? (value) => (Array.isArray(value) ? value.every(test) : test(value)) : test;
}

/** Whether the rule searches a list once for each of its items. */
export function searchesList(rule: Rule): boolean {
  return rule.name === 'arrayUnique';
}

/** Any rule's verdict, with the model at hand. */
export function judge(rule: Rule, args: ValidationArguments): boolean | Promise<boolean> {
  const value: unknown = args.value;
  if (rule.builtIn) return compileRule(rule)(value);
  const validator = rule.validator();
  const items: unknown[] = rule.each && Array.isArray(value) ? value : [value];
  const verdicts: unknown[] = [];
  try {
    for (const item of items) verdicts.push(validator.validate(item, args));
  } catch (error) {
    // Items that are already being judged must not reject unheard.
    void Promise.allSettled(verdicts);
    throw error;
  }
  return verdicts.some(isThenable) ? Promise.all(verdicts).then((all) => all.every(Boolean)) : verdicts.every(Boolean);
}

/** The rule's error text, with class-validator's `$` tokens filled in. */
export function explain(rule: Rule, args: ValidationArguments): string {
  const value: unknown = args.value;
  const template = messageOf(rule, args) || `$property is refused by the rule ${rule.name}`;
  return template.replace(/\$(?:property|target|value|constraint(\d+))/g, (token, index: string | undefined) => {
    if (token === '$property') return args.property;
    if (token === '$target') return args.targetName;
    if (index !== undefined) return [rule.constraints[Number(index) - 1]].flat().map(String).join(', ');
    const isShown = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    return isShown ? String(value).slice(0, 200) : token;
  });
}

function messageOf(rule: Rule, args: ValidationArguments): string | undefined {
  try {
    if (typeof rule.message === 'function') return String(rule.message(args));
    return rule.message ?? rule.validator().defaultMessage?.(args);
  } catch {
    // A message written for well-typed values must not turn a refusal into a failure.
    return undefined;
  }
}
