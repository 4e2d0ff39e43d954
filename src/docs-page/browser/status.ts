import type { Overview, OverviewVersion } from '../overview-of.js';

export type Status = 'Latest' | 'Supported' | 'Preview' | 'Deprecated' | 'Retired';

export function hasCome(day: string | undefined): boolean {
  return day !== undefined && Date.parse(day) <= Date.now();
}

/** The version to show first. */
export function latestOf({ versions }: Overview): string {
  return (versions.findLast(({ version }) => !isPrerelease(version)) ?? versions.at(-1))?.version ?? '';
}

export function statusOf({ version, deprecated, sunset }: OverviewVersion, overview: Overview): Status {
  if (hasCome(sunset)) return 'Retired';
  if (hasCome(deprecated)) return 'Deprecated';
  if (isPrerelease(version)) return 'Preview';
  return version === latestOf(overview) ? 'Latest' : 'Supported';
}

function isPrerelease(version: string): boolean {
  return /^[\d.]+-/.test(version);
}
