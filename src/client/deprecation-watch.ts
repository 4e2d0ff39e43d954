import type { ClientOptions } from './client-options.js';

export type DeprecationWatch = (version: string, headers: Headers) => void;

/** Tells the callback of each version's `Deprecation` or `Sunset` header, the first time that one is seen. */
export function deprecationWatch(onDeprecation: ClientOptions['onDeprecation'], url: string): DeprecationWatch {
  const reported = new Set<string>();
  return (version, headers) => {
    const [deprecation, sunset] = [headers.get('deprecation'), headers.get('sunset')];
    if (onDeprecation === undefined || (deprecation ?? sunset) === null || reported.has(version)) return;
    reported.add(version);
    const seconds = /^@(-?\d+)$/.exec(deprecation ?? '')?.[1];
    const report = {
      version,
      deprecated: dateOf(Number(seconds) * 1000),
      sunset: dateOf(Date.parse(sunset ?? '')),
      link: linkIn(headers.get('link') ?? '', url),
    };
    // The call has taken effect, so a failing callback must not make it look failed.
    new Promise((resolve) => resolve(onDeprecation(report))).catch((error: unknown) => {
      console.error("The Keelson client's onDeprecation callback failed.", error);
    });
  };
}

function dateOf(time: number): Date | undefined {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function linkIn(header: string, base: string): string | undefined {
  const link = /<([^<>]*)>[^<]*\brel="?(?:deprecation|sunset)\b/i.exec(header)?.[1];
  try {
    return link === undefined ? undefined : new URL(link, base).href;
  } catch {
    return undefined;
  }
}
