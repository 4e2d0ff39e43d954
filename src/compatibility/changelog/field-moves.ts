import { entryOf } from '../../shapes/entry-of.js';
import { fieldsOf, isNested, modelsOf, type Field, type Shape, type Side } from '../../shapes/shape.js';
import type { DatedField, DatedShape } from '../../versions/shape-table.js';
import { effectOf } from './effect-of.js';
import { fieldInWords } from './field-in-words.js';
import { trailsOf } from './trails-of.js';

export interface FieldAt {
  /** Such as `lines[].price`. */
  readonly path: string;
  readonly holds: string;
}

/** Fields of the version that a caller leaves, and those that stand in their place in the one it goes to. */
export interface FieldMove {
  readonly side: Side;
  readonly kind: 'added' | 'removed' | 'renamed' | 'replaced' | 'changed';
  readonly from: readonly FieldAt[];
  readonly to: readonly FieldAt[];
  /** Whether the caller must change for it. */
  readonly breaking: boolean;
  readonly reasons: readonly string[];
}

interface Pair {
  readonly from: DatedShape;
  readonly to: DatedShape;
  readonly paths: readonly [string, string];
}

/** Fields that stand for each other. The paths of `move` begin at their model. */
interface Compared {
  readonly olds: readonly DatedField[];
  readonly news: readonly DatedField[];
  readonly move?: FieldMove;
}

// A model can occur at exponentially many paths. Past this many, each is listed at the places already met.
const maxPlaces = 200;

/** Gives the net difference between two versions of a payload, in either direction. Each model is compared once. */
export function fieldMoves(side: Side, rejectsUnknown: boolean): (from: DatedShape, to: DatedShape) => FieldMove[] {
  const known = new Map<DatedShape, Map<DatedShape, Compared[]>>();
  const compared = ({ from, to }: Pair): Compared[] =>
    entryOf(
      entryOf(known, from, () => new Map<DatedShape, Compared[]>()),
      to,
      () => compare(from, to, side, rejectsUnknown),
    );

  const visit = (pair: Pair, holders: readonly Pair[], met: Pair[]): FieldMove[] => {
    const isSame = (other: Pair): boolean => other.from === pair.from && other.to === pair.to;
    if (pair.from === pair.to || (met.length < maxPlaces ? holders : met).some(isSame)) return [];
    met.push(pair);
    const below = (fields: readonly FieldAt[], start: string): FieldAt[] =>
      fields.map(({ path, holds }) => ({ path: start + path, holds }));
    return compared(pair).flatMap(({ olds, news, move }) => [
      ...(move ? [{ ...move, from: below(move.from, pair.paths[0]), to: below(move.to, pair.paths[1]) }] : []),
      ...innerPairs(olds, news, pair).flatMap((inner) => visit(inner, [...holders, pair], met)),
    ]);
  };
  return (from, to) => visit({ from, to, paths: ['', ''] }, [], []);
}

function compare(from: DatedShape, to: DatedShape, side: Side, rejectsUnknown: boolean): Compared[] {
  const at = (fields: Field[]): FieldAt[] =>
    fields.map((field) => ({ path: field.name, holds: fieldInWords(field, side) }));
  return trailsOf(from, to, side).map((trail) => {
    const olds = fieldsOf(from, side).filter(({ name }) => trail.from.includes(name));
    const news = fieldsOf(to, side).filter(({ name }) => trail.to.includes(name));
    const kind = kindOf(olds, news);
    const isUntouched =
      olds[0] === news[0] ||
      (trail.reasons.length === 0 && from.timeline === to.timeline && olds[0]?.type.kind !== 'union');
    const isMoved = kind === 'renamed' || kind === 'replaced' || (trail.converted && olds.length > 0);
    if (kind === 'changed' && isUntouched) return { olds, news };
    const effect = isMoved ? 'breaking' : effectOf(olds.map(shallow), news.map(shallow), side, rejectsUnknown);
    if (kind === 'changed' && effect === 'none') return { olds, news };
    const reasons = [...new Set(trail.reasons)];
    return { olds, news, move: { side, kind, from: at(olds), to: at(news), breaking: effect === 'breaking', reasons } };
  });
}

function kindOf(olds: readonly Field[], news: readonly Field[]): FieldMove['kind'] {
  const [[old], [field]] = [olds, news];
  if (old === undefined) return field === undefined ? 'changed' : 'added';
  if (field === undefined) return 'removed';
  if (olds.length + news.length > 2) return 'replaced';
  if (old.name === field.name) return 'changed';
  return old.rules === field.rules ? 'renamed' : 'replaced';
}

function innerPairs(olds: readonly DatedField[], news: readonly DatedField[], { paths }: Pair): Pair[] {
  const [[old], [field]] = [olds, news];
  if (old === undefined || field === undefined || olds.length + news.length > 2) return [];
  const pathOf = ({ name, list }: Field, path: string, tag = ''): string => `${path}${name}${list ? '[]' : ''}${tag}.`;
  if (old.type.kind === 'union' && field.type.kind === 'union') {
    const { branches } = field.type;
    return old.type.branches.flatMap(({ id, tag, model }) => {
      const next = branches.find((branch) => branch.id === id) ?? branches.find((branch) => branch.tag === tag);
      if (next === undefined) return [];
      return {
        from: model,
        to: next.model,
        paths: [pathOf(old, paths[0], `(${tag})`), pathOf(field, paths[1], `(${next.tag})`)],
      };
    });
  }
  const [[from], [to]] = [modelsOf(old.type), modelsOf(field.type)];
  const arePlain = from !== undefined && to !== undefined && old.type.kind === field.type.kind;
  return arePlain ? [{ from, to, paths: [pathOf(old, paths[0]), pathOf(field, paths[1])] }] : [];
}

/** The field without what is inside its models, which is compared by itself. */
function shallow(field: Field): Field {
  const { type } = field;
  if (!isNested(type)) return field;
  const emptied = ({ name, model, fields }: Shape, kept: number): Shape => ({
    name,
    model,
    fields: fields.slice(0, kept),
  });
  if (type.kind === 'model') return { ...field, type: { ...type, model: emptied(type.model, 0) } };
  // A branch's first field is its tag.
  return {
    ...field,
    type: { ...type, branches: type.branches.map((one) => ({ ...one, model: emptied(one.model, 1) })) },
  };
}
