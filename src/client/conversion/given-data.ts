import { branchOf, listTags, tagPropertyOf } from '../../shapes/branch-of.js';
import { parseInstant } from '../../shapes/instant.js';
import type { MessageClass } from '../../shapes/message.js';
import { Place, Reading } from '../../shapes/reading/reading.js';
import { strayKeyReader } from '../../shapes/reading/stray-keys.js';
import { fieldsOf, type Field, type Shape, type Values } from '../../shapes/shape.js';
import { isValues, kindOf, setValue, valueAt } from '../../shapes/values.js';
import type { Models } from '../../versions/models.js';
import { invalidPayload, maxErrors } from './invalid-payload.js';

/** Far beyond what a server takes by default, and well within the stack. */
const maxDepth = 256;
const mode = { side: 'request', checked: false, byProperty: true } as const;

type Path = readonly (string | number)[];

/**
 * A copy of exactly what the caller gave, by wire names and with real dates. Rules, defaults and transforms are left
 * to the server; only what would be lost or altered on the way there is refused.
 */
export function givenData(models: Models, message: MessageClass, payload: unknown): Values {
  if (!isValues(payload)) {
    const detail = `the payload must be an object, not ${kindOf(payload)}`;
    throw invalidPayload([{ pointer: '', code: 'isObject', detail }]);
  }
  const reading = new Reading(maxErrors, false);
  const holders = new Set<unknown>();

  function copyModel(shape: Shape, raw: Values, place: Place): Values {
    for (const field of fieldsOf(shape, 'request')) {
      const value = valueAt(raw, field.property);
      if (value !== undefined) setValue(place.data, field.name, copy(value, field, place, []));
    }
    strayKeyReader(shape, mode, models)(raw, place, reading);
    return place.data;
  }

  function copy(value: unknown, field: Field, place: Place, path: Path): unknown {
    const fault = holders.has(value) || holders.size > maxDepth ? 'holds itself, or nests too deep' : notJson(value);
    if (fault !== undefined) {
      const code = value instanceof Date ? 'isDate' : 'not_json';
      return reading.refuse(place, field.name, code, `${field.name} ${fault}`, ...path);
    }
    if (value instanceof Date) return new Date(value);
    if (field.type.kind === 'date' && typeof value === 'string') return parseInstant(value) ?? value;
    if (typeof value !== 'object' || value === null) return value;
    holders.add(value);
    const copied = isValues(value) ? copyObject(value, field, place, path) : copyList(value, field, place, path);
    holders.delete(value);
    return copied;
  }

  function copyList(list: object, field: Field, place: Place, path: Path): unknown[] {
    // What is neither a date nor a model is a list. `Array.from` also visits its holes.
    return Array.from(list as unknown[], (item, index) => copy(item, field, place, [...path, index]));
  }

  function copyObject(value: Values, field: Field, place: Place, path: Path): unknown {
    const { type, name } = field;
    const [index] = path;
    const inner = new Place({}, place.errors, place, name, typeof index === 'number' ? index : undefined);
    if (type.kind === 'model') return copyModel(type.model, value, inner);
    if (type.kind === 'union') {
      const branch = branchOf(type, value, (shape) => shape.model, tagPropertyOf(type));
      if (branch === undefined) {
        const code = valueAt(value, tagPropertyOf(type)) === undefined ? 'required' : 'isIn';
        const detail = `${type.discriminator} must be one of the following values: ${listTags(type)}`;
        return reading.refuse(place, name, code, detail, ...path, type.discriminator);
      }
      setValue(copyModel(branch.model, value, inner), type.discriminator, branch.tag);
      return inner.data;
    }
    if (typeof value.toJSON === 'function') return copy(Reflect.apply(value.toJSON, value, []), field, place, path);
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(entries.map(([key, item]) => [key, copy(item, field, place, [...path, key])]));
  }

  const data = copyModel(models.shapes.of(message), payload, new Place({}, reading.errors));
  if (reading.errors.length > 0) throw invalidPayload(reading.errors);
  return data;
}

/** `JSON.stringify` would make these null or empty, leave them out, or throw. */
function notJson(value: unknown): string | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return;
  if (Array.isArray(value)) return;
  if (!isValues(value)) return `holds ${kindOf(value)}, which JSON cannot carry`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === 'Object' || typeof value.toJSON === 'function') return;
  return `holds an instance of ${kind}, which JSON cannot carry`;
}
