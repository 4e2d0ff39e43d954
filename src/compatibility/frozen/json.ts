/**
 * JSON in which an object with one `$` key stands for what JSON lacks: `$date`, `$regexp`, `$number`, `$bigint`,
 * `$undefined`, `$function`, `$varies`, and `$object` for an author's own object with such a key.
 */
export type Json = string | number | boolean | null | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json;
}

/** Stands for a value that is not the same each time. */
export const varies: Json = { $varies: true };

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isJsonList(value: Json | undefined): value is readonly Json[] {
  return Array.isArray(value);
}

/** The `$` key of a value that stands for something else, with what it holds. */
export function tagOf(value: Json | undefined): readonly [tag: string, content: Json] | [] {
  const entries = isJsonObject(value) ? Object.entries(value) : [];
  return entries.length === 1 && entries[0]?.[0].startsWith('$') ? entries[0] : [];
}

export function toJson(value: unknown, outer: readonly unknown[] = []): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  // Adding 0 turns -0, which JSON would not give back, into 0.
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : { $number: String(value) };
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (value === undefined) return { $undefined: true };
  if (typeof value !== 'object' || outer.includes(value)) return { $function: true };
  if (value instanceof Date) return { $date: value.toJSON() };
  if (value instanceof RegExp) return { $regexp: String(value) };
  const inner = [...outer, value];
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return Array.from<unknown>(value).map((item) => toJson(item, inner));
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const object = Object.fromEntries(entries.map(([key, item]) => [key, toJson(item, inner)]));
  return tagOf(object).length === 0 ? object : { $object: object };
}

/** The data that `toJson` was given, as far as a payload can hold it. */
export function fromJson(json: Json): unknown {
  if (isJsonList(json)) return json.map(fromJson);
  if (!isJsonObject(json)) return json;
  const [tag, content] = tagOf(json);
  if (tag === '$date' && typeof content === 'string') return new Date(content);
  if (tag === '$undefined') return undefined;
  const object = tag === '$object' && isJsonObject(content) ? content : json;
  return Object.fromEntries(Object.entries(object).map(([key, item]) => [key, fromJson(item)]));
}

/** Text that is equal for equal values, whatever the order of their keys and, for `sets`, of their items. */
export function canonical(json: Json, lists: 'lists' | 'sets' = 'lists'): string {
  if (isJsonList(json)) {
    const items = json.map((item) => canonical(item, lists));
    return `[${(lists === 'sets' ? [...new Set(items)].sort() : items).join()}]`;
  }
  if (!isJsonObject(json)) return JSON.stringify(json);
  const entries = Object.entries(json).map(([key, item]) => `${JSON.stringify(key)}:${canonical(item, lists)}`);
  return `{${entries.sort().join()}}`;
}
