import { travels, type Side } from '../../shapes/shape.js';
import type { Step } from '../../versions/step.js';
import type { Comparison } from '../check/comparison.js';
import { fieldDifferences } from '../check/field-differences.js';
import type { FieldChange, ModelPair } from '../check/model-pair.js';
import type { LiveField } from '../frozen/freezer.js';
import type { FrozenField } from '../frozen/frozen-version.js';
import type { Json } from '../frozen/json.js';
import { quote } from '../frozen/value-code.js';
import { carriesOver, editField } from './edit-field.js';
import { likeness } from './likeness.js';
import { pairUp } from './pair-up.js';
import type { Ask, Edit, OldModels, Proposal } from './proposal.js';

export interface ModelSite {
  readonly comparison: Comparison;
  readonly pair: ModelPair;
  /** Those of every frozen version, as a withdrawn message may be the only one to send the model. */
  readonly sides: readonly Side[];
  readonly models: OldModels;
  /** Unreleased steps that no longer fit the model. */
  readonly stale: readonly Step[];
  readonly ask: Ask;
}

export type ModelEdit = Pick<Proposal, 'names' | 'property' | 'text' | 'edits'> & { readonly goesLast?: true };

/** The verbs for each difference in one model. It follows renamed fields, so the comparison may gain pairs. */
export function editModel(changes: readonly FieldChange[], site: ModelSite): ModelEdit[] {
  const { pair, sides, models, ask } = site;
  const gone = new Set(changes.flatMap(({ old, now }) => (old && !now ? [old] : [])));
  const fresh = new Set(changes.flatMap(({ old, now }) => (now && !old ? [now] : [])));
  const found = [...mendStale(gone, fresh, site), ...regroup(gone, fresh, site)];

  const isOnlyPair = gone.size === 1 && fresh.size === 1;
  const judge = (old: FrozenField, { frozen }: LiveField): { score: number; question: string } => ({
    score: renameScore(old, frozen, pair.sides, isOnlyPair),
    question: `${pair.shape.name}: was ${quote(old.name)} renamed to ${quote(frozen.name)}?`,
  });
  const renames = pairUp([...gone], [...fresh], judge, ask);
  for (const [old, now] of renames) {
    gone.delete(old);
    fresh.delete(now);
    const rest = fieldDifferences(old, now.frozen, pair.sides).map(({ text }) => text);
    found.push(
      changed(old, now, [`It is gone, and ${quote(now.field.name)} is new: probably a rename.`, ...rest], site),
    );
  }
  const siblingsDiffer = changes.some(
    ({ old, now }) => !old || !now || String(old.values?.toSorted()) !== String(now.frozen.values?.toSorted()),
  );
  for (const { old, now, text } of changes) {
    if (old && now) found.push(changed(siblingsDiffer ? following(old, now, renames) : old, now, [text], site));
  }
  for (const { field } of fresh) {
    const needs = sides.filter((side) => side === 'request' && field.inRequests && field.required);
    const edits: Edit[] = [{ kind: 'added', field: field.name, needs }];
    found.push({ names: [field.name], property: field.property, text: 'It is new.', edits });
  }
  for (const frozen of gone) {
    const needs = sides.filter((side) => side === 'response' && frozen.only !== 'request' && frozen.required);
    found.push({
      names: [frozen.name],
      text: 'It is gone.',
      edits: [{ kind: 'removed', olds: [{ frozen, models }], needs }],
    });
  }
  return found.filter(({ edits }) => edits.length > 0);
}

function changed(old: FrozenField, now: LiveField, texts: readonly string[], site: ModelSite): ModelEdit {
  const { name, property } = now.field;
  const { edits, spellings } = editField(old, now, { ...site, place: `${site.pair.shape.name}.${name}` });
  site.comparison.follow(site.pair, old, now, spellings);
  const renamed: Edit[] = old.name === name ? [] : [{ kind: 'renamed', from: old.name, to: name, needs: [] }];
  return { names: [...new Set([old.name, name])], property, text: texts.join(' '), edits: [...renamed, ...edits] };
}

/** A rule that reads siblings seems to change with them. Whether it truly has shows once their changes are stated. */
function following(old: FrozenField, now: LiveField, renames: ReadonlyMap<FrozenField, LiveField>): FrozenField {
  const names = new Map<Json, string>([...renames].map(([{ name }, { field }]) => [name, field.name]));
  return {
    ...old,
    rules: old.rules?.map((rule) =>
      rule.custom ? { ...rule, args: rule.args?.map((arg) => names.get(arg) ?? arg), verdicts: undefined } : rule,
    ),
    condition: old.condition && (now.frozen.condition ?? old.condition),
  };
}

function renameScore(old: FrozenField, now: FrozenField, sides: ReadonlySet<Side>, isOnlyPair: boolean): number {
  const names = likeness(old.name, now.name);
  if (!carriesOver(old, now)) return names >= 0.7 ? names + 0.3 : isOnlyPair ? 0.1 : 0;
  if (fieldDifferences(old, now, sides).length === 0) return 2 + names + (old.model && old.model === now.model ? 1 : 0);
  const isAlike = old.type === now.type && old.required === now.required;
  return 0.35 + names + (isAlike && isOnlyPair ? 0.65 : 0);
}

/** One field that became several, or several that became one, as `name` became `givenName` and `familyName`. */
function regroup(gone: Set<FrozenField>, fresh: Set<LiveField>, { pair, sides, models, ask }: ModelSite): ModelEdit[] {
  const isPart = (part: FrozenField, whole: FrozenField): boolean =>
    Boolean(part.required) && whole.name.length > 2 && part.name.toLowerCase().includes(whole.name.toLowerCase());
  const groups = [
    ...[...gone].map((old) => ({ olds: [old], nows: [...fresh].filter(({ frozen }) => isPart(frozen, old)) })),
    ...[...fresh].map((now) => ({ olds: [...gone].filter((old) => isPart(old, now.frozen)), nows: [now] })),
  ];
  return groups.flatMap(({ olds, nows }): ModelEdit[] => {
    if (olds.length + nows.length < 3 || !olds.every((old) => gone.has(old))) return [];
    if (!nows.every((now) => fresh.has(now))) return [];
    const [before, fields] = [olds.map(({ name }) => name), nows.map(({ field }) => field.name)];
    const [from, to] = [before, fields].map((names) => names.map(quote).join(' and '));
    if (!ask(`${pair.shape.name}: did ${from} become ${to}?`, true)) return [];
    for (const old of olds) gone.delete(old);
    for (const now of nows) fresh.delete(now);
    const needs = sides.filter((side) => nows.some(({ field }) => travels(field, side)));
    const edit: Edit = {
      kind: 'replaced',
      olds: olds.map((frozen) => ({ frozen, models })),
      fields,
      needs,
      strains: [],
    };
    return [{ names: [...before, ...fields], text: `${from} probably became ${to}.`, edits: [edit] }];
  });
}

/** An unreleased step names a field that has since been renamed. A further rename after it makes it fit again. */
function mendStale(gone: Set<FrozenField>, fresh: Set<LiveField>, { pair, stale, ask }: ModelSite): ModelEdit[] {
  const present = pair.shape.timeline.fieldsAt(Infinity).map(({ name }) => name);
  return stale.flatMap(({ verb }): ModelEdit[] => {
    if (verb.kind !== 'renamed' && verb.kind !== 'added') return [];
    const from = verb.kind === 'renamed' ? verb.to : verb.field;
    const judge = (_: string, { field }: LiveField): { score: number; question: string } => ({
      score: (fresh.size === 1 ? 1 : 0.4) + likeness(from, field.name),
      question: `${pair.shape.name}: was ${quote(from)} renamed to ${quote(field.name)}?`,
    });
    const now = present.includes(from) ? undefined : pairUp([from], [...fresh], judge, ask).get(from);
    if (now === undefined) return [];
    const old = [...gone].find(({ name }) => verb.kind === 'renamed' && name === verb.from);
    if (old !== undefined) gone.delete(old);
    fresh.delete(now);
    const { name: to, property } = now.field;
    const text = `An unreleased change calls it ${quote(from)}, and it is now ${quote(to)}.`;
    const edits: Edit[] = [{ kind: 'renamed', from, to, needs: [] }];
    return [{ names: [...(old ? [old.name] : []), to], property, text, edits, goesLast: true }];
  });
}
