import { argumentsOf, compileRule, explain, type Rule } from '../rule.js';
import { isNested, travels, type Field, type Shape, type Values } from '../shape.js';
import { Text } from '../text.js';
import { isInheritedKey, kindOf, setValue, valueAt } from '../values.js';
import { isDeferred } from './deferred-rules.js';
import { nestedReader } from './nested-reader.js';
import { prepareValue, Unreadable } from './prepare-value.js';
import type { ModelReader, ReadMode, VersionKnowledge } from './read-mode.js';
import type { Place, Reading } from './reading.js';
import { undoTransforms } from './undo-transforms.js';

/** Reads one field into `place.data`, and says whether the payload had it. */
export type FieldReader = (raw: Values, place: Place, reading: Reading) => boolean;

interface Check {
  readonly passes: (value: unknown) => boolean;
  readonly code: string;
  readonly explain: (value: unknown, raw: Values) => string;
}

export function fieldReader(
  shape: Shape,
  field: Field,
  mode: ReadMode,
  readerOf: (shape: Shape) => ModelReader,
  versions: VersionKnowledge,
): FieldReader {
  const { name, type, optional, initial, exposed } = field;
  const key = mode.byProperty ? field.property : name;
  const isSent = travels(field, mode.side);
  const isPlainKey = !isInheritedKey(key);
  const prepares = type.kind === 'date' || field.toClass.length > 0;
  const checks = mode.checked ? checksOf(field) : [];
  const isConditional = mode.checked && field.conditions.length > 0;
  const readNested = isNested(type) ? nestedReader(field, type, mode, readerOf, versions) : undefined;
  const mayBeBlank = optional || !mode.checked;

  /** Gives the value to keep. A refused one is kept too, for rules of its siblings to see. */
  function judge(value: unknown, raw: Values, place: Place, reading: Reading): unknown {
    if (mayBeBlank && (value === undefined || value === null)) return value;
    let failed: Check | undefined;
    for (const check of checks) {
      if (check.passes(value)) continue;
      failed = check;
      break;
    }
    if (value === undefined) {
      if (failed !== undefined || (readNested !== undefined && isSent)) {
        reading.refuse(place, name, 'required', `${name} is required`);
      }
      return value;
    }
    if (failed !== undefined) reading.refuse(place, name, failed.code, failed.explain(value, raw));
    if (readNested === undefined) return Array.isArray(value) ? value.slice() : value;
    // One error a field is enough, but the items of a list can have their own.
    return failed === undefined || (field.list && Array.isArray(value)) ? readNested(value, place, reading) : value;
  }

  return (raw, outer, reading) => {
    const place = isConditional ? outer.holding(name) : outer;
    const sent = !isSent ? undefined : isPlainKey ? raw[key] : valueAt(raw, key);
    let value = sent;
    if (prepares ? sent !== undefined || (exposed && isSent) : typeof sent === 'object' && sent instanceof Text) {
      value = prepareValue(shape, field, mode.byProperty ? undoTransforms(shape, field, sent, raw) : sent, raw);
    }
    if (value instanceof Unreadable) {
      reading.refuse(place, name, sent === undefined ? 'required' : value.code, value.detail);
      value = sent instanceof Text ? undefined : sent;
    } else if (value === undefined && initial !== undefined) {
      // A default met the field's rules at startup, but for those under a condition or inside a nested model.
      value = readNested === undefined && !isConditional ? initial() : judge(initial(), raw, place, reading);
    } else if (value === undefined && field.hasPlaceholder === true && mode.checked) {
      reading.refuse(place, name, 'required', `${name} is required`);
    } else {
      value = judge(value, raw, place, reading);
    }
    if (value !== undefined) setValue(place.data, name, value);
    return sent !== undefined || !isSent;
  };
}

function checksOf(field: Field): Check[] {
  const rules = field.rules.filter((rule) => !isDeferred(field, rule));
  return [...rules.map((rule) => ruleCheck(field, rule)), ...typeChecksOf(field)];
}

/** What Keelson asks of a field's type beyond its rules. */
export function typeChecksOf(field: Field): Check[] {
  const checks: Check[] = [];
  const { kind } = field.type;
  const everyItem = (passes: (item: unknown) => boolean): Check['passes'] =>
    field.list ? (value) => [value].flat().every(passes) : passes;
  // `@Type(() => Number)` would coerce; a JSON value of another type is refused instead.
  if (field.typed && field.toClass.length === 0 && (kind === 'string' || kind === 'number' || kind === 'boolean')) {
    checks.push({
      passes: everyItem((item) => item === undefined || item === null || typeof item === kind),
      code: `is${kind.charAt(0).toUpperCase()}${kind.slice(1)}`,
      explain: (value) => `${field.name} must be a ${kind}, not ${kindOf(value)}`,
    });
  }
  if (kind === 'integer') {
    checks.push({
      passes: everyItem((item) => typeof item !== 'number' || Math.abs(item) <= Number.MAX_SAFE_INTEGER),
      code: 'isInt',
      explain: () => `${field.name} must be a safe integer, within ±${Number.MAX_SAFE_INTEGER}`,
    });
  }
  return checks;
}

function ruleCheck(field: Field, rule: Rule): Check {
  return {
    passes: compileRule(rule),
    code: rule.name,
    explain: (value, raw) =>
      explain(rule, { ...argumentsOf(rule, field.name, raw, value), targetName: field.declaredBy.name }),
  };
}
