import { resolve } from 'node:path';
import { describeApi, type ApiDescription } from '../../dispatch/api-description.js';
import { loadPeer } from '../../dispatch/load-peer.js';
import { ProjectError } from '../../shapes/project-error.js';
import { compareReleased } from '../check/compare-released.js';
import type { Finding } from '../check/finding.js';
import type { FrozenVersion } from '../frozen/frozen-version.js';
import { readReleased } from '../frozen/read-released.js';
import { breakingAfter, promisedBy } from '../frozen/semver-faults.js';
import { arrange, hoist } from './arrange.js';
import { breaksCallers, chooseVersion } from './choose-version.js';
import { migrationFiles } from './migration-files.js';
import { Sources, type LoadFile } from './sources.js';
import { survey, type Survey } from './survey.js';

export interface DraftOptions {
  readonly apiFile: string;
  readonly released: string;
  readonly migrations: string;
  /** An exact version; by default it is chosen by semver. */
  readonly version?: string;
  /** Settles a yes-or-no question. */
  readonly ask: (question: string, guess: boolean) => boolean | Promise<boolean>;
  readonly load: LoadFile;
}

export interface Draft {
  readonly version: string;
  /** The text for each file to write, the migration first. Empty if there is nothing to draft. */
  readonly files: ReadonlyMap<string, string>;
  /** The number that the version needs, if its own promises callers that nothing breaks and something may. */
  readonly needsNumber: string | undefined;
  /** What a new version cannot undo. */
  readonly obstacles: readonly Finding[];
}

/** Works out the migration that takes callers of the frozen versions to the DTOs. `api` is as for `check`. */
export async function draft(api: object, options: DraftOptions): Promise<Draft> {
  const description = describeApi(api);
  const { versions } = description.history;
  const listed = versions.map(({ version }) => version);
  const released = readReleased(options.released);
  const lastFrozen = released.findLast(({ version }) => listed.includes(version))?.version;
  if (lastFrozen === undefined) {
    const remedy = 'Run "keelson release" on the DTOs as callers know them, and edit them after that.';
    throw new ProjectError([`${options.released} holds no frozen version of this api to compare with.\n  ${remedy}`]);
  }
  // A wrong number should be refused before any question is asked.
  chooseVersion(options.version, listed, lastFrozen, false);
  const { proposals, obstacles, models } = await interview(description, released, options.ask);
  if (proposals.length === 0 && (options.version === undefined || listed.includes(options.version))) {
    return { version: listed.at(-1) ?? lastFrozen, files: new Map(), needsNumber: undefined, obstacles };
  }

  const { default: ts } = await loadPeer('typescript', 'keelson draft', () => import('typescript'));
  const sources = new Sources(ts, resolve(options.apiFile));
  const changes = arrange(hoist(proposals, models, ({ name }) => sources.declaring(name).length > 0));
  const isBreaking = breaksCallers(changes);
  const version = chooseVersion(options.version, listed, lastFrozen, isBreaking);
  const dates = [new Date().toISOString().slice(0, 10), ...versions.map((one) => one.released)];
  const target = {
    folder: resolve(options.migrations),
    version,
    released: listed.includes(version) ? undefined : dates.sort().at(-1),
  };
  const promised = isBreaking ? promisedBy(version, listed) : undefined;
  const files = await migrationFiles(changes, target, sources, options.load);
  return { version, files, needsNumber: promised && breakingAfter(promised), obstacles };
}

/** An answer decides which questions follow, so the survey is made again until it meets none that is open. */
async function interview(
  description: ApiDescription,
  released: readonly FrozenVersion[],
  ask: DraftOptions['ask'],
): Promise<Survey> {
  const answers = new Map<string, boolean>();
  for (;;) {
    const open = new Map<string, boolean>();
    const result = survey(description, compareReleased(description, released), (question, guess) => {
      if (!answers.has(question)) open.set(question, guess);
      return answers.get(question) ?? guess;
    });
    let isAsGuessed = true;
    for (const [question, guess] of open) {
      answers.set(question, await ask(question, guess));
      isAsGuessed = answers.get(question) === guess;
      if (!isAsGuessed) break;
    }
    if (isAsGuessed) return result;
  }
}
