import semver from 'semver';
import type { ApiDescription } from '../../dispatch/api-description.js';
import type { HttpOptions } from '../../transports/http/http-options.js';
import { diffDocuments } from '../diff/diff-documents.js';
import { printDifferences } from '../diff/print-differences.js';
import { openApiDocument } from '../openapi/openapi-document.js';

/** The last version before this one that is no prerelease, if callers who ask for `^that` would be moved to it. */
export function promisedBy(version: string, listed: readonly string[]): string | undefined {
  const previous = listed.findLast((one) => semver.prerelease(one) === null && semver.lt(one, version));
  const [stable = version] = version.split('-');
  return previous !== undefined && semver.satisfies(stable, `^${previous}`) ? previous : undefined;
}

/** The first number after a version that may break its callers. */
export function breakingAfter(version: string): string {
  return semver.inc(version, semver.major(version) === 0 ? 'minor' : 'major') ?? version;
}

/** A fault for each of these versions that breaks callers although its number says that it does not. */
export function semverFaults(description: ApiDescription<HttpOptions>, versions: readonly string[]): string[] {
  const listed = description.history.versions.map(({ version }) => version);
  return versions.flatMap((version) => {
    const previous = promisedBy(version, listed);
    if (previous === undefined) return [];
    const [old, next] = [previous, version].map((one) => openApiDocument(description, one));
    const breaking = diffDocuments(old, next, { old: previous, next: version }).filter((one) => one.breaking);
    if (breaking.length === 0) return [];
    const list = printDifferences(breaking).split('\n').slice(1, -2);
    return [
      [
        `Version ${version} breaks callers of ${previous}, and those who ask for "^${previous}" would be moved to it:`,
        ...list,
        `  Number it ${breakingAfter(previous)}, in its migration and its file's name, or make the change compatible.`,
      ].join('\n'),
    ];
  });
}
