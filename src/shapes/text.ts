import type { Field } from './shape.js';

/** The values that a path or query gave for one name. They stay text until a field's type says how to read them. */
export class Text {
  constructor(readonly values: readonly string[]) {}
}

const decimal = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const whole = /^-?\d+$/;

/** Reads text by the field's type, strictly. What does not fit stays text, for the field's rules to refuse. */
export function parseText(field: Field, text: unknown): unknown {
  if (Array.isArray(text)) return text.map((item) => parseText(field, item));
  if (typeof text !== 'string') return text;
  switch (field.type.kind) {
    case 'integer':
      return whole.test(text) ? Number(text) : text;
    case 'number':
      return decimal.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
    case 'boolean':
      return text === 'true' || text === 'false' ? text === 'true' : text;
    case 'any':
      return field.values?.find((value) => String(value) === text) ?? text;
    default:
      return text;
  }
}
