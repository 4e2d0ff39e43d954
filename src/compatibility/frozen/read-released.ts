import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { ProjectError } from '../../shapes/project-error.js';
import { isValues } from '../../shapes/values.js';
import { readDocument } from '../read-document.js';
import { formatFault } from './format-fault.js';
import { frozenFormat, type FrozenVersion } from './frozen-version.js';

export const defaultReleasedFolder = join('contracts', 'released');

export function frozenFile(folder: string, version: string): string {
  return join(folder, `${version}.json`);
}

/** The frozen versions in a folder, oldest first; none without the folder. A `ProjectError` names each bad file. */
export function readReleased(folder: string): FrozenVersion[] {
  const faults: string[] = [];
  const frozen = versionsIn(folder).flatMap((version) => {
    try {
      return [readFrozen(frozenFile(folder, version), version)];
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      faults.push(...error.faults);
      return [];
    }
  });
  if (faults.length > 0) throw new ProjectError(faults);
  return frozen;
}

function versionsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).flatMap((name) => (name.endsWith('.json') ? [name.slice(0, -5)] : []));
    return names.filter((name) => semver.valid(name) === name).sort(semver.compare);
  } catch (cause) {
    const code = cause instanceof Error && 'code' in cause ? String(cause.code) : '';
    if (code === 'ENOENT') return [];
    throw new ProjectError([`${folder} cannot be read (${code}). Check that it is a folder that you may read.`], {
      cause,
    });
  }
}

function readFrozen(file: string, version: string): FrozenVersion {
  const data = readDocument(file);
  const refusal = (text: string): Error => new ProjectError([`${file}: ${text}`]);
  const restore = 'Restore it from version control.';
  if (!isValues(data) || !Number.isInteger(data.format) || Number(data.format) < 1) {
    throw refusal(`This is no frozen version, as it has no format number. ${restore}`);
  }
  if (data.format !== frozenFormat) {
    throw refusal(
      `It has format ${Number(data.format)}, and this Keelson reads up to ${frozenFormat}. Upgrade keelson.`,
    );
  }
  const pointer = formatFault(data);
  if (pointer !== undefined) throw refusal(`It is damaged at ${pointer}. ${restore}`);
  if (data.version !== version) throw refusal(`It holds version ${JSON.stringify(data.version)}. ${restore}`);
  // `formatFault` has seen each part.
  return data as unknown as FrozenVersion;
}
