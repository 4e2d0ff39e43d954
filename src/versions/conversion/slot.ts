import type { FieldType, Literal } from '../../shapes/shape.js';
import type { DatedField, DatedShape } from '../shape-table.js';
import type { Advance, InputForm, Lack, Operation, OutputForm, Source, Start } from './plan.js';
import { typeCarriesOver } from './type-carries-over.js';

/** A source that is still on its way, with the type and form that its value has so far. */
export interface OpenSource extends Source {
  readonly type: FieldType<DatedShape>;
  readonly form: InputForm;
}

/** Where one field's value comes from, part of the way through a plan. */
export interface Slot {
  readonly sources: readonly OpenSource[];
  readonly dependsOn: readonly string[];
  readonly lack?: Lack;
}

export const emptySlot: Slot = { sources: [], dependsOn: [] };

export function sourceFrom(start: Start, field: DatedField, form: InputForm = 'data'): OpenSource {
  return { start, operations: [], type: field.type, form };
}

/** The slot with the field's initialiser as its last resort, if it has one. */
export function orInitial(slot: Slot, field: DatedField): Slot {
  if (field.initial === undefined) return slot;
  const sources = [...slot.sources, sourceFrom({ kind: 'initial', make: field.initial }, field)];
  return { sources, dependsOn: slot.dependsOn };
}

export function mapSources(slot: Slot, map: (source: OpenSource) => OpenSource): Slot {
  return { ...slot, sources: slot.sources.map(map) };
}

export function followedBy(source: OpenSource, operation: Operation): OpenSource {
  return { ...source, operations: [...source.operations, operation] };
}

export function advanced(
  source: OpenSource,
  to: FieldType<DatedShape>,
  output: OutputForm = 'data',
  how: Pick<Advance, 'pairing' | 'standby'> = { pairing: 'id' },
): OpenSource {
  const advance: Advance = { kind: 'advance', from: source.type, to, input: source.form, output, ...how };
  return { start: source.start, operations: [...source.operations, advance], type: to, form: 'data' };
}

/** Adds one respelling, fused with those just before it. */
export function respelled(source: OpenSource, from: Literal, to: Literal): OpenSource {
  const last = source.operations.at(-1);
  if (last?.kind !== 'respell') return followedBy(source, { kind: 'respell', spellings: new Map([[from, to]]) });
  const spellings = new Map([...last.spellings].map(([first, now]) => [first, now === from ? to : now]));
  if (!spellings.has(from)) spellings.set(from, to);
  return { ...source, operations: source.operations.with(-1, { kind: 'respell', spellings }) };
}

export function carriesOver(from: DatedField, to: DatedField): boolean {
  return typeCarriesOver({ kind: from.type.kind, list: from.list }, { kind: to.type.kind, list: to.list });
}

export function typeInWords({ type, list }: DatedField): string {
  const item = type.kind === 'model' ? type.model.name : type.kind;
  return list ? `list of ${item}` : item;
}
