import { ancestry, type AnyClass, type Class } from '../../shapes/class.js';
import { declaredModel } from '../../shapes/declared-model.js';
import { entryOf } from '../../shapes/entry-of.js';
import type { Side } from '../../shapes/shape.js';
import type { Edit, Proposal } from './proposal.js';

/** One `change(...)` to write. */
export interface DraftedChange {
  readonly models: readonly AnyClass[];
  readonly edits: readonly Edit[];
  readonly sides: readonly Side[];
  readonly goesFirst: boolean;
}

/** An old class sees the new names, and the `down` of a removal sees the whole of the newest model. */
const order = ['introduced', 'wasExposedAs', 'renamed', 'replaced', 'valueRenamed', 'valueAdded', 'added', 'removed'];

/** Moves what all subclasses share up to their base class. `models` are the classes that a change there would reach. */
export function hoist(
  proposals: readonly Proposal[],
  models: readonly AnyClass[],
  canName: (base: AnyClass) => boolean = () => true,
): Proposal[] {
  const left = new Set(proposals);
  const hoisted: Proposal[] = [];
  for (const proposal of left) {
    const { model, property, names } = proposal;
    const key = keyOf(proposal.edits);
    const twins = names.length === 0 ? [] : [...left].filter((other) => keyOf(other.edits) === key);
    const fits = (base: AnyClass): boolean => {
      const heirs = models.filter((one) => ancestry(one).includes(base));
      if (!heirs.every((heir) => twins.some((twin) => twin.model === heir))) return false;
      // An abstract class is a class like any other at run time.
      const { fields } = declaredModel(base as Class);
      return property === undefined ? heirs.length > 1 : fields.some((field) => field.property === property);
    };
    // Of a removed field nothing tells where it stood, so it goes no higher than it must.
    const bases = ancestry(model).filter((one) => fits(one) && canName(one));
    const reach = (one: AnyClass): number => twins.filter((twin) => ancestry(twin.model).includes(one)).length;
    const base = property === undefined ? bases.find((one) => reach(one) === reach(bases.at(-1) ?? one)) : bases.at(-1);
    const group = base === undefined ? [proposal] : twins.filter((twin) => ancestry(twin.model).includes(base));
    for (const twin of group) left.delete(twin);
    hoisted.push({
      ...proposal,
      model: base ?? model,
      edits: proposal.edits.map((edit, at) =>
        merged(
          edit,
          group.flatMap((twin) => twin.edits[at] ?? []),
        ),
      ),
      sides: union(group.map((twin) => twin.sides)),
      goesFirst: group.some((twin) => twin.goesFirst),
      versions: new Set(group.flatMap((twin) => [...twin.versions])),
      messages: new Set(group.flatMap((twin) => [...twin.messages])),
    });
  }
  return hoisted;
}

/** One change for each model, and one for all the models whose verbs are the same. */
export function arrange(proposals: readonly Proposal[]): DraftedChange[] {
  return [true, false].flatMap((goesFirst) => {
    const byModel = new Map<AnyClass, Proposal[]>();
    for (const one of proposals) if (one.goesFirst === goesFirst) entryOf(byModel, one.model, () => []).push(one);
    const alike = new Map<string, DraftedChange>();
    for (const [model, own] of byModel) {
      const edits = own.flatMap((one) => one.edits).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
      // Each new message deserves a reason of its own.
      const key = own.some(({ names }) => names.length === 0) ? String(alike.size) : keyOf(edits);
      const twin = alike.get(key);
      alike.set(key, {
        models: [...(twin?.models ?? []), model],
        edits: edits.map((edit, at) => merged(edit, [edit, twin?.edits[at] ?? edit])),
        sides: union([twin?.sides ?? [], ...own.map((one) => one.sides)]),
        goesFirst,
      });
    }
    return [...alike.values()].map((change) => ({ ...change, edits: joined(change.edits) }));
  });
}

/** The same for verbs that differ only in what their sides ask of them. */
function keyOf(edits: readonly Edit[]): string {
  return JSON.stringify(
    edits.map((edit) => ({
      ...edit,
      needs: 0,
      strains: 0,
      olds: 'olds' in edit && edit.olds.map((old) => old.frozen),
    })),
  );
}

function merged(edit: Edit, twins: readonly Edit[]): Edit {
  const needs = union(twins.map((twin) => twin.needs));
  if (edit.kind !== 'replaced') return { ...edit, needs };
  return { ...edit, needs, strains: union(twins.map((twin) => (twin.kind === 'replaced' ? twin.strains : []))) };
}

/** Neighbouring verbs that need no function, and declare the same, share one old class. */
function joined(edits: readonly Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits) {
    const last = result.at(-1);
    const isPlain = last?.needs.length === 0 && edit.needs.length === 0;
    if (isPlain && last.kind === 'removed' && edit.kind === 'removed') {
      result.splice(-1, 1, { ...last, olds: [...last.olds, ...edit.olds] });
    } else if (
      isPlain &&
      last.kind === 'replaced' &&
      edit.kind === 'replaced' &&
      last.strains.join() === edit.strains.join()
    ) {
      result.splice(-1, 1, { ...last, olds: [...last.olds, ...edit.olds], fields: [...last.fields, ...edit.fields] });
    } else {
      result.push(edit);
    }
  }
  return result;
}

function union(lists: readonly (readonly Side[])[]): Side[] {
  return [...new Set(lists.flat())].sort();
}
