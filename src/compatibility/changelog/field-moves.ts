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

// A model can occur at exponentially many paths. Past this many, each is listed at the places already met.
const maxPlaces = 200;

/** The net difference between two versions of a payload, in either direction. */
export function fieldMoves(from: DatedShape, to: DatedShape, side: Side, rejectsUnknown: boolean): FieldMove[] {
  const met: Pair[] = [];
  const visit = (pair: Pair, holders: readonly Pair[]): FieldMove[] => {
    const isSame = (other: Pair): boolean => other.from === pair.from && other.to === pair.to;
    if (pair.from === pair.to || (met.length < maxPlaces ? holders : met).some(isSame)) return [];
    met.push(pair);
    return trailsOf(pair.from, pair.to, side).flatMap((trail) => {
      const olds = fieldsOf(pair.from, side).filter(({ name }) => trail.from.includes(name));
      const news = fieldsOf(pair.to, side).filter(({ name }) => trail.to.includes(name));
      const inner = innerPairs(olds, news, pair).flatMap((one) => visit(one, [...holders, pair]));
      const kind = kindOf(olds, news);
      const effect =
        olds[0] === news[0] ? 'none' : effectOf(olds.map(shallow), news.map(shallow), side, rejectsUnknown);
      if (kind === 'changed' && effect === 'none' && !trail.converted) return inner;
      const at = (fields: Field[], path: string): FieldAt[] =>
        fields.map((field) => ({ path: path + field.name, holds: fieldInWords(field, side) }));
      const isMoved = kind === 'renamed' || kind === 'replaced';
      const breaking = effect === 'breaking' || trail.converted || isMoved;
      const reasons = [...new Set(trail.reasons)];
      return [{ side, kind, from: at(olds, pair.paths[0]), to: at(news, pair.paths[1]), breaking, reasons }, ...inner];
    });
  };
  return visit({ from, to, paths: ['', ''] }, []);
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
