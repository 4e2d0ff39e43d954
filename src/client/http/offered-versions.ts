import type { Problem } from '../../shapes/problem.js';
import type { Reply } from './exchange.js';

/**
 * The versions that a server offers in place of the one that it refused; `undefined` for any other reply. The code is
 * not asked: an author may render problems another way, and a handler may pass on another api's refusal.
 */
export function offeredVersions({ headers }: Reply, problems: readonly Problem[], asked: string): string[] | undefined {
  // Once a version is chosen, a handler may have run.
  if (headers.has('api-version')) return undefined;
  const inBody = problems.map(({ extensions }) => extensions.supportedVersions).find(Array.isArray);
  const listed = headers.get('api-supported-versions')?.split(',') ?? inBody;
  const offered = listed?.map((version) => String(version).trim()).filter(Boolean);
  return offered?.includes(asked) ? undefined : offered;
}
