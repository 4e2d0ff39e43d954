import type { History } from '../../versions/history.js';
import type { FrozenVersion } from '../frozen/frozen-version.js';
import { frozenFile } from '../frozen/read-released.js';
import type { Finding } from './finding.js';

/** Frozen versions that the list lacks, or whose behaviours are not as they were. */
export function versionFindings(history: History, released: readonly FrozenVersion[], folder: string): Finding[] {
  return released.flatMap(({ version, behaviours }): Finding[] => {
    const about = { kind: 'version', versions: [version], messages: [] } as const;
    const listed = history.versions.find((one) => one.version === version);
    if (listed === undefined) {
      const remedy = `List it again. To retire it, give it a sunset; to forget it, delete ${frozenFile(folder, version)}.`;
      return [{ ...about, text: 'The version is frozen, but the api no longer lists it.', remedy }];
    }
    const count = listed.changes.filter((change) => change?.kind === 'behaviour').length;
    // Once older versions are forgotten, the first has no list.
    if (count === behaviours.length || listed === history.versions[0]) return [];
    const text = `The number of its behaviours was ${behaviours.length}, and is now ${count}.`;
    return [{ ...about, text, remedy: 'Restore its migration, and list a new behaviour in a new version.' }];
  });
}

/** Versions that come before a frozen one but have no file. */
export function missingFiles(history: History, released: readonly FrozenVersion[], folder: string): Finding[] {
  const isFrozen = (name: string): boolean => released.some(({ version }) => version === name);
  const names = history.versions.map(({ version }) => version);
  return names
    .slice(0, names.findLastIndex(isFrozen) + 1)
    .filter((version) => !isFrozen(version))
    .map((version) => ({
      kind: 'version',
      versions: [version],
      messages: [],
      text: `${frozenFile(folder, version)} is missing, though a later version is frozen.`,
      remedy: 'Restore it from version control or, if it never was frozen, run "keelson release".',
    }));
}
