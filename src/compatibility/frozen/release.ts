import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { describeApi } from '../../dispatch/api-description.js';
import { ProjectError } from '../../shapes/project-error.js';
import type { HttpOptions } from '../../transports/http/http-options.js';
import { findChanges } from '../check/find-changes.js';
import { printFinding } from '../check/print-check.js';
import { freezeWire } from './freeze-wire.js';
import { Freezer } from './freezer.js';
import { frozenFormat, type FrozenVersion } from './frozen-version.js';
import { liveMessages } from './live-messages.js';
import { printFrozen } from './print-frozen.js';
import { defaultReleasedFolder, frozenFile, readReleased } from './read-released.js';
import { recordConversions } from './record-conversions.js';
import { semverFaults } from './semver-faults.js';

export interface Release {
  readonly version: string;
  readonly file: string;
  /** The changed models of which no sample could be recorded, so that `check` cannot watch their conversion. */
  readonly unsampled: readonly string[];
}

/** Freezes each version that is not frozen yet. If anything is refused it throws a `ProjectError` and writes nothing. */
export function release(api: object, { released: folder = defaultReleasedFolder } = {}): Release[] {
  const description = describeApi<HttpOptions>(api);
  const { history } = description;
  const released = readReleased(folder);
  const open = history.versions.filter(({ version }) => !released.some((frozen) => frozen.version === version));
  const names = open.map(({ version }) => version);
  const changes = findChanges(description, released, folder).map((finding) => printFinding(finding));
  const faults = changes.length > 0 ? changes : semverFaults(description, names);
  if (faults.length > 0) throw new ProjectError([`${faults.join('\n\n')}\n\nNothing was frozen.`]);

  const recordings = recordConversions(description, names);
  const freezer = new Freezer(history.models);
  const frozen = open.map(({ version, changes }): FrozenVersion => {
    const messages = liveMessages(description, version);
    return {
      format: frozenFormat,
      version,
      wire: freezeWire(description),
      messages: messages.map(({ frozen, request, response }) => ({
        ...frozen,
        request: freezer.idOf(request),
        ...(response && { response: freezer.idOf(response) }),
      })),
      models: freezer.modelsFrom(
        messages.flatMap(({ request, response }) => (response ? [request, response] : [request])),
      ),
      behaviours: changes.filter(({ kind }) => kind === 'behaviour').map(({ reason }) => reason),
      conversions: recordings.get(version)?.conversions ?? [],
    };
  });
  writeAll(folder, frozen);
  return names.map((version) => ({
    version,
    file: frozenFile(folder, version),
    unsampled: recordings.get(version)?.unsampled ?? [],
  }));
}

function writeAll(folder: string, versions: readonly FrozenVersion[]): void {
  const written: string[] = [];
  let file = folder;
  try {
    for (const frozen of versions) {
      mkdirSync(folder, { recursive: true });
      writeFileSync((file = frozenFile(folder, frozen.version)), printFrozen(frozen), { flag: 'wx' });
      written.push(file);
    }
  } catch (cause) {
    const code = cause instanceof Error && 'code' in cause ? String(cause.code) : String(cause);
    for (const own of code === 'ENOSPC' ? [...written, file] : written) rmSync(own, { force: true });
    throw new ProjectError([`${file} cannot be written (${code}), so nothing was frozen. Check the folder.`], {
      cause,
    });
  }
}
