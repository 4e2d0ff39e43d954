import { getMetadataStorage, ValidationTypes } from 'class-validator';
import type { MetadataStorage, ValidationArguments } from 'class-validator';
import { builtInRules, typeRules } from './built-in-rules.js';
import type { AnyClass } from './class.js';
import type { Rule } from './rule.js';
import type { Field } from './shape.js';
import { isThenable } from './values.js';

type Entry = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** What class-validator's decorators say of one property. */
export interface Validation {
  /** The classes whose decorators count. */
  readonly owners: readonly unknown[];
  readonly rules: readonly Rule[];
  readonly optional: boolean;
  readonly conditions: Field['conditions'];
  readonly nested: { readonly each: boolean } | undefined;
  /** Decorators that cannot be honoured, each with its remedy. */
  readonly unsupported: readonly string[];
}

export function validationsOf(model: AnyClass): Map<string, Validation> {
  const byProperty = new Map<string, Entry[]>();
  for (const entry of getMetadataStorage().getTargetValidationMetadatas(model, '', false, false)) {
    // Decorators are applied from the bottom up; this restores the order written.
    byProperty.set(entry.propertyName, [entry, ...(byProperty.get(entry.propertyName) ?? [])]);
  }
  return new Map([...byProperty].map(([property, entries]) => [property, toValidation(entries)]));
}

function toValidation(entries: readonly Entry[]): Validation {
  const rules: Rule[] = [];
  const conditions: Field['conditions'][number][] = [];
  const unsupported: string[] = [];
  let optional = false;
  let nested: Validation['nested'];
  for (const entry of entries) {
    if (entry.type === ValidationTypes.CUSTOM_VALIDATION || entry.type === ValidationTypes.IS_DEFINED) {
      const found = rulesOf(entry);
      if (found.length === 0) unsupported.push('its validator class lacks @ValidatorConstraint(). Add that to it.');
      rules.push(...found);
    } else if (entry.type === ValidationTypes.CONDITIONAL_VALIDATION) {
      if (entry.name === 'isOptional') optional = true;
      // A conditional entry's one constraint is its condition.
      else conditions.push(entry.constraints[0] as Field['conditions'][number]);
    } else if (entry.type === ValidationTypes.NESTED_VALIDATION) {
      nested = { each: Boolean(entry.each) || Boolean(nested?.each) };
    } else if (entry.type === ValidationTypes.PROMISE_VALIDATION) {
      unsupported.push('@ValidatePromise is not supported, as JSON holds no promises. Remove it.');
    } else if (entry.type !== ValidationTypes.WHITELIST) {
      unsupported.push(`validation of the type "${entry.type}" is not supported. Use a custom validator.`);
    }
  }
  const rank = (rule: Rule): number => (rule.builtIn && typeRules.has(rule.name) ? Number(rule.each) : 2);
  rules.sort((one, other) => rank(one) - rank(other));
  return { owners: entries.map((entry) => entry.target), rules, optional, conditions, nested, unsupported };
}

function rulesOf(entry: Entry): Rule[] {
  return getMetadataStorage()
    .getTargetValidatorConstraints(entry.constraintCls)
    .map((constraint) => {
      const rule: Rule = {
        name: constraint.name || entry.type,
        constraints: entry.constraints ?? [],
        each: Boolean(entry.each),
        builtIn: false,
        async: constraint.async,
        when: entry.validateIf,
        message: entry.message || undefined,
        // class-validator types classes as `Function`.
        validatorClass: entry.constraintCls as AnyClass,
        validator: () => constraint.instance,
      };
      const isNamedLikeOne = entry.name === rule.name && builtInRules.has(rule.name) && !rule.async;
      return isNamedLikeOne && readsValueAlone(rule) ? { ...rule, builtIn: true } : rule;
    });
}

/** Authors may name their own validator `matches` or `equals`. Unlike the built-in one, it then asks for more. */
function readsValueAlone(rule: Rule): boolean {
  let askedForMore = false;
  const probe = new Proxy(
    { constraints: rule.constraints },
    {
      get(args, key) {
        askedForMore ||= key !== 'constraints';
        return key === 'constraints' ? args.constraints : undefined;
      },
    },
  );
  try {
    // The probe stands in for the arguments, to see which of them are read.
    const verdict = rule.validator().validate('', probe as ValidationArguments);
    if (isThenable(verdict)) {
      verdict.then(undefined, () => undefined);
      return false;
    }
  } catch {
    // Only what it read matters here.
  }
  return !askedForMore;
}
