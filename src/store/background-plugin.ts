import type { Plugin, PluginHost } from '../dispatch/plugin.js';
import { ProjectError } from '../shapes/project-error.js';
import type { Chore } from './chore.js';
import type { Database } from './database.js';
import type { OwnTables } from './own-tables.js';
import { Store } from './store.js';

/** A plugin on the store's own tables with one chore. Its state is kept by host, so two apis can share the plugin. */
export function backgroundPlugin(
  name: string,
  register: (host: PluginHost, database: Database<OwnTables>, store: Store) => Chore,
): Plugin {
  const chores = new WeakMap<PluginHost, Chore>();
  return {
    name,
    register(host) {
      const store = storeFor(name, host);
      chores.set(host, register(host, store.database(), store));
    },
    start: (host) => chores.get(host)?.start(),
    stop: (host) => chores.get(host)?.stop(),
  };
}

/** The store must be listed first, to start before this plugin and stop after it. */
function storeFor(plugin: string, { container }: PluginHost): Store {
  if (container.registrations.some(({ token }) => token === Store)) return container.resolve(Store);
  throw new ProjectError([`${plugin}() needs a database.\n  List store() before it: plugins: [store(), ${plugin}()].`]);
}
