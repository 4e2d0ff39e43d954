import { parseInstant } from '../instant.js';
import { Problem } from '../problem.js';
import type { Field, Shape, Values } from '../shape.js';
import { parseText, Text } from '../text.js';
import { valueAt } from '../values.js';

/** Why a value could not be made ready for its rules. */
export class Unreadable {
  constructor(
    readonly code: string,
    readonly detail: string,
  ) {}
}

/** Brings a sent value to what the rules judge: text is parsed, dates are read, and `@Transform` runs. */
export function prepareValue(shape: Shape, field: Field, sent: unknown, raw: Values): unknown {
  const transforms = field.toClass;
  const isText = sent instanceof Text;
  let value = sent;
  if (isText) {
    if (!field.list && sent.values.length > 1) {
      return new Unreadable('repeated', `${field.name} takes one value, but was given ${sent.values.length}`);
    }
    // A transform is written for the text as Express gives it, so it comes before the parsing, but after `@Type`.
    value = field.list && (transforms.length === 0 || sent.values.length > 1) ? sent.values : sent.values[0];
    if (transforms.length === 0 || field.typed) value = parseText(field, value);
  }
  if (transforms.length === 0) return field.type.kind === 'date' ? readDates(field, value) : value;

  if (field.type.kind === 'date' && (field.typed || looksLikeIso(value))) {
    const dates = readDates(field, value);
    if (dates instanceof Unreadable) return dates;
    if (field.typed) value = dates;
  }
  try {
    const holder = asDeclared(shape, raw);
    for (const transform of transforms) value = transform(value, holder);
  } catch (error) {
    if (error instanceof Problem) throw error;
    return new Unreadable('transform', `${field.name} cannot be read; check its type and format`);
  }
  if (isText) value = parseText(field, field.list && typeof value === 'string' ? [value] : value);
  return field.type.kind === 'date' ? readDates(field, value) : value;
}

function looksLikeIso(value: unknown): boolean {
  return typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value);
}

function readDates(field: Field, value: unknown): unknown {
  if (value === undefined || value === null) return value;
  const items: unknown[] = field.list && Array.isArray(value) ? value : [value];
  const dates = items.map((item) => {
    if (item instanceof Date) return Number.isNaN(item.getTime()) ? undefined : new Date(item);
    return typeof item === 'string' ? parseInstant(item) : undefined;
  });
  if (!dates.includes(undefined)) return items === value ? dates : dates[0];
  return new Unreadable(
    'isDate',
    `${field.name} must be an ISO 8601 date, or date and time with an offset, on a day that exists, ` +
      'such as 2026-03-01 or 2026-03-01T09:30:00Z',
  );
}

/** The `obj` of a transform: the sent object with text unwrapped, and renamed fields under their class's names too. */
function asDeclared(shape: Shape, raw: Values): Values {
  const plain = (value: unknown): unknown =>
    value instanceof Text ? (value.values.length === 1 ? value.values[0] : value.values) : value;
  const renamed = shape.fields.filter((field) => field.name !== field.declaredName);
  if (renamed.length === 0 && !Object.values(raw).some((value) => value instanceof Text)) return raw;
  return Object.fromEntries([
    ...Object.entries(raw).map(([key, value]) => [key, plain(value)] as const),
    ...renamed.map((field) => [field.declaredName, plain(valueAt(raw, field.name))] as const),
  ]);
}
