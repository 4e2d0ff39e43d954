import { describeApi } from '../../dispatch/api-description.js';
import { ProjectError } from '../../shapes/project-error.js';
import type { HttpOptions } from '../../transports/http/http-options.js';
import { defaultReleasedFolder, readReleased } from '../frozen/read-released.js';
import { findChanges } from './find-changes.js';
import type { CheckResult, Finding } from './finding.js';
import { missingFiles } from './version-findings.js';

export type { CheckResult, Finding } from './finding.js';
export { printCheck } from './print-check.js';

export interface CheckOptions {
  /** The folder of frozen versions. Default `contracts/released`, from the working directory. */
  readonly released?: string;
}

/**
 * Compares an api with its frozen versions. It starts no plugin. `api` may also be the `ProjectError` that `createApi`
 * threw, whose faults are then findings too. A frozen file that cannot be read is a `ProjectError` that names it.
 */
export function check(api: object, { released: folder = defaultReleasedFolder }: CheckOptions = {}): CheckResult {
  const description = describeApi<HttpOptions>(api);
  const { history } = description;
  const released = readReleased(folder);
  const faults = api instanceof ProjectError ? api.faults : [];
  const findings = [
    ...missingFiles(history, released, folder),
    ...(released.length > 0 ? findChanges(description, released, folder) : []),
    ...faults.map((text): Finding => ({ kind: 'fault', versions: [], messages: [], text })),
  ];
  const frozen = released.map(({ version }) => version);
  const listed = history.versions.map(({ version }) => version);
  const unreleased = listed.slice(listed.findLastIndex((version) => frozen.includes(version)) + 1);
  return { ok: findings.length === 0, frozen, unreleased, findings };
}
