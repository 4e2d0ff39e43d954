import { descriptionOf } from '../../shapes/describe.js';
import { isNested, type Field } from '../../shapes/shape.js';
import { defaultOf } from './default-of.js';
import { exampleOf } from './example-of.js';
import { neverNull, orNull, type JsonSchema } from './json-schema.js';
import { keepsType, sparesOnlyBlanks } from './probes.js';
import { valueSchema, withRules, type Setting } from './value-schema.js';

const instantText = 'An ISO 8601 date (midnight UTC), or date and time with an offset.';

/** A field's whole schema: what it admits, its default, and what its author says of it. */
export function fieldSchema(field: Field, setting: Setting): JsonSchema {
  const value = wireSchema(field, setting);
  const schema = setting.asText ? value : field.nullable ? orNull(value) : neverNull(value);
  const fills = setting.side === 'request' && field.initial !== undefined;
  const fallback = fills ? defaultOf(field) : undefined;
  const isInstant = field.type.kind === 'date' && setting.side === 'request';
  const instant = '2026-03-01T09:30:00Z';
  const example = exampleOf(field) ?? (isInstant ? (field.list ? [instant] : instant) : undefined);
  const description = [
    descriptionOf(field.declaredBy, field.property)?.text,
    ...field.rules.map((rule) => (rule.builtIn ? undefined : descriptionOf(rule.validatorClass)?.text)).sort(),
    isInstant && instantText,
  ].filter(Boolean);
  return {
    ...(description.length > 0 && { description: description.join(' ') }),
    ...withRules(schema, fills && fallback === undefined ? [{ rule: 'computedDefault' }] : []),
    ...(fallback !== undefined && !(setting.asText && fallback === null) && { default: fallback }),
    ...(example !== undefined && { examples: [example] }),
  };
}

/** Keywords speak of the value on the wire, always. Rules that judge another value, or only at times, are recorded. */
function wireSchema(field: Field, setting: Setting): JsonSchema {
  const schema = valueSchema(field, setting);
  const transforms = setting.side === 'request' ? field.toClass : field.toPlain;
  const isConditional = !sparesOnlyBlanks(field);
  const causes = [...(transforms.length > 0 ? ['transform'] : []), ...(isConditional ? ['validateIf'] : [])];
  if (causes.length === 0) return schema;
  // A model inside a recorded rule would be compared by its name alone, and its changes missed.
  if (isNested(field.type))
    return withRules(
      schema,
      causes.map((rule) => ({ rule })),
    );

  const isRequest = setting.side === 'request';
  const readsDateFirst = isRequest && field.type.kind === 'date' && field.typed;
  const hasType =
    !(isConditional && isRequest) && (transforms.length === 0 || readsDateFirst || keepsType(field, transforms));
  const type = hasType ? valueSchema({ ...field, rules: [], values: undefined }, setting) : {};
  const own = descriptionOf(field.declaredBy, field.property)?.schema;
  return withRules(
    { ...type, ...own },
    causes.map((rule) => ({ rule, schema })),
  );
}
