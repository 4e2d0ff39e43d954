import { descriptionOf } from '../../shapes/describe.js';
import { parseInstant } from '../../shapes/instant.js';
import { compileRule } from '../../shapes/rule.js';
import { isNested, type Field } from '../../shapes/shape.js';

/** For rules that no keyword states, so that "try it" starts from a value that passes. */
const usual = new Map<string, unknown>(
  Object.entries({
    isEmail: 'name@example.com',
    isUrl: 'https://example.com',
    isFqdn: 'example.com',
    isISO31661Alpha2: 'US',
    isISO31661Alpha3: 'USA',
    isISO4217CurrencyCode: 'USD',
    isDateString: '2026-03-01',
    isIso8601: '2026-03-01',
    isRFC3339: '2026-03-01T09:30:00Z',
    isLocale: 'en-US',
    isTimeZone: 'Europe/Berlin',
    isNumberString: '1',
    isSemVer: '1.0.0',
  }),
);

/** The first example that the field's rules in this version admit, as JSON data. */
export function exampleOf(field: Field): unknown {
  // A nested model's names differ between versions, so its example is made of those of its fields.
  if (isNested(field.type)) return undefined;
  const ofRules = field.rules.flatMap((rule) => {
    const example = rule.builtIn ? usual.get(rule.name) : descriptionOf(rule.validatorClass)?.example;
    return example === undefined ? [] : [rule.each ? [example] : example];
  });
  return [descriptionOf(field.declaredBy, field.property)?.example, ...ofRules]
    .map(asJson)
    .find((example) => example !== undefined && isAdmitted(field, example));
}

function asJson(value: unknown): unknown {
  try {
    return value === undefined ? undefined : JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

function isAdmitted(field: Field, example: unknown): boolean {
  if (example === null) return field.nullable;
  // A date's rules may read the clock, and a transform stands between the example and the rules.
  if (field.type.kind === 'date') return [example].flat().every((day) => typeof day === 'string' && parseInstant(day));
  if (field.toClass.length > 0) return true;
  return field.rules.every((rule) => !rule.builtIn || rule.when !== undefined || compileRule(rule)(example));
}
