import { builtInRules, typeRules } from '../../shapes/built-in-rules.js';
import { descriptionOf } from '../../shapes/describe.js';
import { allowedValues } from '../../shapes/infer-type.js';
import type { Rule } from '../../shapes/rule.js';
import type { ScalarKind } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';
import { sortedByText, type JsonSchema } from './json-schema.js';
import { patternOf } from './pattern-of.js';

/** What JSON Schema can say of a rule. Keywords that are not `exact` admit all that the rule does, and more. */
export interface Keywords {
  readonly schema: JsonSchema;
  readonly exact: boolean;
}

/** What a rule judges: a scalar, a list, or a nested model. */
export type Subject = ScalarKind | 'list' | 'nested';

const unstated: Keywords = { schema: {}, exact: false };
const exactly = (schema: JsonSchema): Keywords => ({ schema, exact: true });
const atLeast = (schema: JsonSchema): Keywords => ({ schema, exact: false });

/** A rule's keywords for a value that is not null and is known to be of the subject's type. */
export function keywordsOf(rule: Rule, subject: Subject): Keywords {
  if (rule.when !== undefined) return unstated;
  if (!rule.builtIn) return atLeast(descriptionOf(rule.validatorClass)?.schema ?? {});
  const wanted = builtInRules.get(rule.name);
  const fits =
    wanted === 'any' ||
    wanted === subject ||
    (wanted === 'number' && subject === 'integer') ||
    (rule.name === 'isObject' && subject === 'nested');
  return fits
    ? (ofAnyType(rule, subject) ?? ofString(rule) ?? ofNumber(rule, subject) ?? ofList(rule) ?? unstated)
    : unstated;
}

function ofAnyType(rule: Rule, subject: Subject): Keywords | undefined {
  const [first] = rule.constraints;
  const values = allowedValues(rule)?.filter((value) => value !== null);
  if (values !== undefined) return exactly(values.length === 0 ? { not: {} } : { enum: [...new Set(values)] });
  switch (rule.name) {
    case 'isDefined':
      return exactly({});
    case 'isEmpty':
      return exactly({ enum: [''] });
    case 'isNotEmpty':
      return exactly(subject === 'string' ? { minLength: 1 } : subject === 'any' ? { not: { enum: [''] } } : {});
    case 'notEquals':
      return withLiterals([first], (listed) => ({ not: { enum: listed } }));
    case 'isNotIn':
      return withLiterals(first, (listed) => ({ not: { enum: listed } }));
    case 'isNotEmptyObject':
      return { schema: { minProperties: 1 }, exact: !isValues(first) || first.nullable !== false };
    default:
      return typeRules.has(rule.name) && rule.name !== 'isNumber' ? exactly({}) : undefined;
  }
}

function ofString({ name, constraints: [first, second] }: Rule): Keywords | undefined {
  switch (name) {
    case 'isLength':
      return counts({ minLength: first || undefined, maxLength: second });
    case 'minLength':
    case 'maxLength':
      return counts({ [name]: first });
    case 'matches': {
      const pattern = patternOf(first, second);
      return pattern === undefined ? unstated : exactly({ pattern });
    }
    case 'contains':
    case 'notContains': {
      if (typeof first !== 'string' || first === '' || /\p{Surrogate}/u.test(first)) return unstated;
      const pattern = first.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
      return exactly(name === 'contains' ? { pattern } : { not: { type: 'string', pattern } });
    }
    // `format: email` refuses addresses with letters beyond ASCII, which the validator takes.
    case 'isEmail':
      return atLeast({ pattern: isValues(first) && Object.keys(first).length > 0 ? '@' : '[^@]@[^@.]+\\.[^@]+$' });
    case 'isUuid':
      return atLeast({ format: 'uuid' });
    case 'isISO31661Alpha2':
      return atLeast({ maxLength: 2 });
    case 'isISO31661Alpha3':
    case 'isISO4217CurrencyCode':
      return atLeast({ maxLength: 3 });
    case 'isBooleanString':
      return exactly({ enum: ['true', 'false', '1', '0'] });
    default:
      return undefined;
  }
}

function ofNumber({ name, constraints: [first] }: Rule, subject: Subject): Keywords | undefined {
  switch (name) {
    // `multipleOf: 0.01` refuses 19.99, as validators divide in binary.
    case 'isNumber':
      return subject === 'integer' || !isValues(first) || first.maxDecimalPlaces === undefined ? exactly({}) : unstated;
    case 'min':
    case 'max':
      return Number.isFinite(first) ? exactly({ [name === 'min' ? 'minimum' : 'maximum']: first }) : unstated;
    case 'isPositive':
      return exactly({ exclusiveMinimum: 0 });
    case 'isNegative':
      return exactly({ exclusiveMaximum: 0 });
    case 'isDivisibleBy':
      return subject === 'integer' && Number.isSafeInteger(first) && first !== 0
        ? exactly({ multipleOf: Math.abs(Number(first)) })
        : unstated;
    default:
      return undefined;
  }
}

function ofList(rule: Rule): Keywords | undefined {
  const [first] = rule.constraints;
  switch (rule.name) {
    case 'arrayNotEmpty':
      return exactly({ minItems: 1 });
    case 'arrayMinSize':
      return counts({ minItems: first });
    case 'arrayMaxSize':
      return counts({ maxItems: first });
    case 'arrayContains':
      return withLiterals(first, (listed) => ({ allOf: listed.map((value) => ({ contains: { enum: [value] } })) }));
    case 'arrayNotContains':
      return withLiterals(first, (listed) => ({ not: { type: 'array', contains: { enum: listed } } }));
    default:
      return undefined;
  }
}

function counts(bounds: Readonly<Record<string, unknown>>): Keywords {
  const given = Object.entries(bounds).filter(([, bound]) => bound !== undefined && bound !== Infinity);
  const areCounts = given.every(([, bound]) => Number.isSafeInteger(bound) && Number(bound) >= 0);
  return areCounts ? exactly(Object.fromEntries(given)) : unstated;
}

/** The validators compare by identity, which JSON Schema's equality matches for scalars only. */
function withLiterals(values: unknown, state: (listed: unknown[]) => JsonSchema): Keywords {
  const isLiteral = (value: unknown): boolean =>
    value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (!Array.isArray(values) || !values.every(isLiteral)) return unstated;
  return exactly(values.length === 0 ? {} : state(sortedByText(values)));
}
