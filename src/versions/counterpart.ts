import { toPointer, toSegments } from '../shapes/pointer.js';
import { isNested, modelsOf, type FieldType } from '../shapes/shape.js';
import { isValues, valueAt } from '../shapes/values.js';
import type { DatedField, DatedShape } from './shape-table.js';
import type { Timeline } from './timeline.js';

/** The one field that a field becomes on the way between two states, if there is one. */
export function counterpartName(timeline: Timeline, field: string, from: number, to: number): string | undefined {
  const isUp = from < to;
  let name = field;
  for (const { step, oldFields, newFields } of timeline.between(from, to)) {
    const [left, entered] = isUp ? [oldFields, newFields] : [newFields, oldFields];
    if (!left.some((one) => one.name === name) || entered.some((one) => one.name === name)) continue;
    const { verb } = step;
    const isRelated = verb.kind === 'renamed' || ('old' in verb && (verb.up ?? verb.down) !== undefined);
    const candidates = entered.filter((one) => !left.some((other) => other.name === one.name));
    if (!isRelated || candidates.length !== 1 || candidates[0] === undefined) return undefined;
    name = candidates[0].name;
  }
  return name;
}

/**
 * A pointer into `from` as a pointer into `to`: its one counterpart, or else the enclosing model. `payload`, in the
 * names of `to`, tells which branch of a union is meant.
 */
export function translatePointer(pointer: string, from: DatedShape, to: DatedShape, payload?: unknown): string {
  return toPointer(translate(toSegments(pointer), from, to, payload));
}

function translate(segments: readonly string[], from: DatedShape, to: DatedShape, payload: unknown): string[] {
  const [head, ...rest] = segments;
  const source = from.fields.find(({ name }) => name === head) ?? from.fields.find(({ property }) => property === head);
  if (source === undefined) return from === to ? [...segments] : [];
  const name =
    from.timeline === to.timeline ? counterpartName(from.timeline, source.name, from.state, to.state) : source.name;
  const target = to.fields.find((field) => field.name === name);
  if (target === undefined) return [];
  const value = isValues(payload) ? valueAt(payload, target.name) : undefined;
  return [target.name, ...translateInside(rest, source, target, value)];
}

function translateInside(segments: string[], source: DatedField, target: DatedField, value: unknown): string[] {
  if (source.list !== target.list) return [];
  const index = source.list ? segments.slice(0, 1) : [];
  const rest = segments.slice(index.length);
  if (!isNested(source.type) || !isNested(target.type)) return source.type.kind === target.type.kind ? segments : index;
  const item: unknown = Array.isArray(value) ? value[Number(index[0])] : value;
  if (source.type.kind === 'union' && target.type.kind === 'union' && rest[0] === source.type.discriminator) {
    return [...index, target.type.discriminator];
  }
  for (const to of likelyModels(target.type, item)) {
    const models = modelsOf(source.type);
    const from = models.find((model) => model.timeline === to.timeline) ?? models[0];
    const inside = from === undefined ? [] : translate(rest, from, to, item);
    if (inside.length > 0) return [...index, ...inside];
  }
  return index;
}

function likelyModels(type: FieldType<DatedShape>, item: unknown): DatedShape[] {
  if (type.kind !== 'union' || !isValues(item)) return modelsOf(type);
  const branch = type.branches.find(({ tag }) => tag === valueAt(item, type.discriminator));
  return branch === undefined ? modelsOf(type) : [branch.model];
}
