import semver from 'semver';
import { ProjectError } from '../../shapes/project-error.js';
import { breakingAfter } from '../frozen/semver-faults.js';
import type { DraftedChange } from './arrange.js';
import type { Edit } from './proposal.js';

/** Whether a caller who was moved to the new version unawares could fail. */
export function breaksCallers(changes: readonly DraftedChange[]): boolean {
  return changes.some(({ edits }) => edits.some(breaks));
}

function breaks(edit: Edit): boolean {
  if (edit.kind === 'introduced') return false;
  if (edit.kind === 'added' || edit.kind === 'valueAdded') return edit.needs.length > 0;
  if (edit.kind === 'wasExposedAs') return Object.keys(edit.former).length > 1 || edit.former.route !== null;
  if (edit.kind !== 'replaced') return true;
  const changesDefault = edit.olds.some(
    ({ frozen, now }) => JSON.stringify(frozen.default) !== JSON.stringify(now?.frozen.default),
  );
  return edit.needs.length + edit.strains.length > 0 || changesDefault;
}

/** The version to draft: the one named, or the newest if it is not frozen, or the next by semver. */
export function chooseVersion(
  named: string | undefined,
  listed: readonly string[],
  lastFrozen: string,
  isBreaking: boolean,
): string {
  const unreleased = listed.slice(listed.indexOf(lastFrozen) + 1);
  const newest = unreleased.at(-1) ?? lastFrozen;
  if (named !== undefined && !unreleased.includes(named) && !semver.gt(named, newest)) {
    const cause = listed.includes(named) ? 'is released, and so never edited' : `would come before ${newest}`;
    throw new ProjectError([`Version ${named} ${cause}.\n  Name a higher one, or none to have it chosen.`]);
  }
  const prerelease = semver.prerelease(lastFrozen) && semver.inc(lastFrozen, 'prerelease');
  const compatible = semver.inc(lastFrozen, semver.major(lastFrozen) === 0 ? 'patch' : 'minor') ?? lastFrozen;
  return named ?? unreleased.at(-1) ?? prerelease ?? (isBreaking ? breakingAfter(lastFrozen) : compatible);
}
