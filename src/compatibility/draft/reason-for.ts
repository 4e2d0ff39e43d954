import type { FrozenField } from '../frozen/frozen-version.js';
import type { DraftedChange } from './arrange.js';
import type { Edit, OldField } from './proposal.js';

/** Says what changed, for the changelog, until the author says why. */
export function reasonFor({ models, edits }: DraftedChange): string {
  const clauses = edits.map((edit) => clauseFor(edit, models[0]?.name ?? ''));
  const reason = `${clauses.join('; ')}.`;
  return reason.length <= 80 || edits.length === 1
    ? reason
    : `${models.map(({ name }) => name).join(' and ')} changed in several ways.`;
}

function clauseFor(edit: Edit, model: string): string {
  const olds = 'olds' in edit ? listed(edit.olds.map(({ frozen }) => frozen.name)) : '';
  switch (edit.kind) {
    case 'renamed':
      return `"${edit.from}" is now "${edit.to}"`;
    case 'added':
      return `"${edit.field}" is new`;
    case 'removed':
      return `${olds} ${edit.olds.length > 1 ? 'are' : 'is'} gone`;
    case 'replaced':
      return olds === listed(edit.fields)
        ? `${olds} ${edit.olds.length > 1 ? 'have' : 'has'} ${novelty(edit.olds)}`
        : `${olds} became ${listed(edit.fields)}`;
    case 'valueAdded':
      return `"${edit.field}" may be ${JSON.stringify(edit.value)}`;
    case 'valueRenamed':
      return `"${edit.from}" is now spelt "${edit.to}"`;
    case 'introduced':
      return `${model} is new`;
    case 'wasExposedAs':
      return `${model} has a new ${Object.keys(edit.former).join(' and ')}`;
  }
}

function novelty(olds: readonly OldField[]): string {
  const all = (differs: (old: FrozenField, now: FrozenField) => boolean): boolean =>
    olds.every(({ frozen, now }) => now !== undefined && differs(frozen, now.frozen));
  if (all((old, now) => old.type !== now.type || old.list !== now.list)) return 'a new type';
  return all((old, now) => JSON.stringify(old.default) !== JSON.stringify(now.default)) ? 'a new default' : 'new rules';
}

function listed(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(' and ');
}
