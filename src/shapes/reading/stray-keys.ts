import { listTags } from '../branch-of.js';
import { toPointer } from '../pointer.js';
import { fieldsOf, type Field, type Shape, type UnionType, type Values } from '../shape.js';
import { valueAt } from '../values.js';
import type { ModelReader, ReadMode, VersionKnowledge } from './read-mode.js';
import type { Place, Reading } from './reading.js';

/** Judges the keys that a model does not declare: misspellings, other versions' names, and unknown fields. */
export function strayKeyReader(shape: Shape, mode: ReadMode, versions: VersionKnowledge): ModelReader {
  const keyOf = (field: Field): string => (mode.byProperty ? field.property : field.name);
  const fields = fieldsOf(shape, mode.side);
  const known = new Set(fields.map(keyOf));

  function judge(strays: readonly string[], raw: Values, place: Place, reading: Reading): void {
    const bySpelling = new Map(strays.map((key) => [spelling(key), key]));
    const explained = new Set<string>();
    for (const field of fields) {
      if (valueAt(raw, keyOf(field)) !== undefined) continue;
      const errors = place.held?.get(field.name) ?? place.errors;
      const pointer = place.pointer + toPointer([field.name]);
      const at = errors.findLastIndex((error) => error.pointer === pointer);
      const missing = errors[at];
      const misspelling = bySpelling.get(spelling(keyOf(field)));
      const hint = (missing ?? misspelling) ? versions.hint(shape, field, strays) : undefined;
      if (misspelling !== undefined) {
        if (missing !== undefined) errors.splice(at, 1);
        explained.add(misspelling);
        const detail = `${quoted(misspelling)} is not a field. Spell it "${keyOf(field)}".`;
        reading.refuse(place, field.name, 'misspelled', hint === undefined ? detail : `${detail} ${hint}`);
      } else if (missing !== undefined && hint !== undefined) {
        errors[at] = { ...missing, detail: `${missing.detail}. ${hint}` };
      }
    }
    if (!reading.rejectsUnknown) return;
    for (const key of strays) {
      if (place.errors.length >= reading.maxErrors) return;
      if (explained.has(key)) continue;
      reading.refuse(place, key, 'unknown_field', `${quoted(key)} is not a field in this version. Leave it out.`);
    }
  }

  return (raw, place, reading) => {
    let strays: string[] | undefined;
    for (const key in raw) {
      if (!known.has(key) && raw[key] !== undefined) (strays ??= []).push(key);
    }
    if (strays !== undefined) judge(strays, raw, place, reading);
  };
}

/** Why a union's object has no tag: the code and the detail. */
export function missingTag(union: UnionType, raw: Values, versions: VersionKnowledge): [string, string] {
  const { discriminator, branches } = union;
  const keys = Object.keys(raw).filter((key) => raw[key] !== undefined);
  const misspelling = keys.find((key) => spelling(key) === spelling(discriminator));
  const [hint] = branches.flatMap(({ model }) => {
    const field = model.fields.find(({ name }) => name === discriminator);
    return (field && versions.hint(model, field, keys)) ?? [];
  });
  if (misspelling !== undefined) {
    const detail = `${quoted(misspelling)} is not a field. Spell it "${discriminator}".`;
    return ['misspelled', hint === undefined ? detail : `${detail} ${hint}`];
  }
  const detail = `${discriminator} must be one of the following values: ${listTags(union)}`;
  return ['required', hint === undefined ? detail : `${detail}. ${hint}`];
}

function spelling(key: string): string {
  return key.replace(/[\s_-]/g, '').toLowerCase();
}

function quoted(key: string): string {
  return JSON.stringify(key.length > 100 ? `${key.slice(0, 100)}…` : key);
}
