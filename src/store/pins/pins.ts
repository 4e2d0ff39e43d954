import type { Plugin, PluginHost } from '../../dispatch/plugin.js';
import { requireCounts } from '../../dispatch/require-counts.js';
import { ProjectError } from '../../shapes/project-error.js';
import { backgroundPlugin } from '../background-plugin.js';
import { Chore } from '../chore.js';
import { PinCache } from './pin-cache.js';
import { PinTable } from './pin-table.js';

export interface PinOptions {
  /** What a caller is pinned to if its first call names no version: the api's default version, or the newest. */
  readonly unnamed?: 'default' | 'latest';
  /** How often an instance looks for pins that `keelson pin` has moved. Defaults to 1000. */
  readonly refreshMs?: number;
}

/** Pins each caller to the version of its first call, and serves that one whenever it names none. */
export function pins({ unnamed = 'default', refreshMs = 1000 }: PinOptions = {}): Plugin {
  return backgroundPlugin('pins', (host, database, store) => {
    requireCounts('pins', { refreshMs });
    if (unnamed !== 'default' && unnamed !== 'latest') {
      throw new ProjectError([`pins({ unnamed: ${JSON.stringify(unnamed)} }):\n  Write 'default' or 'latest'.`]);
    }
    const table = new PinTable(database, (query) => store.engine.jot(query));
    const cache = new PinCache(table, () => firstVersion(host, unnamed));
    host.pin((caller, named) => cache.pinOf(caller, named));
    return new Chore(
      'Following pins',
      refreshMs,
      host.logger,
      () => cache.refresh(),
      () => cache.hasUnsaved,
    );
  });
}

/** Nobody is pinned to a version that is retired, or to a prerelease that they did not name. */
function firstVersion({ versions, defaultVersion }: PluginHost, unnamed: 'default' | 'latest'): string | undefined {
  const served = versions.filter(({ sunset }) => sunset === undefined || Date.parse(sunset) > Date.now());
  return unnamed === 'latest'
    ? served.findLast(({ version }) => !/^[\d.]+-/.test(version))?.version
    : served.find(({ version }) => version === defaultVersion)?.version;
}
