import { Container } from '../container/container.js';
import { ProjectError } from '../shapes/project-error.js';
import type { History } from '../versions/history.js';
import { createHost, type Site } from './create-host.js';
import type { DispatchOptions, TenantOptions } from './dispatch-options.js';
import { Layer } from './layer.js';
import type { Installed } from './lifecycle.js';
import type { Plugin, PluginHost } from './plugin.js';

interface Installation {
  readonly common: Layer;
  /** Each tenant's layer, then one for each of `tenantPlugins`. */
  readonly others: readonly Layer[];
  readonly installed: Installed;
  /** The first error that a registration threw. What it had yet to register is missing. */
  readonly cause: unknown;
}

/** Builds the layers by running every registration. What goes wrong is added to `site.faults`. */
export function installPlugins(
  options: DispatchOptions,
  site: Site,
  history: History,
  replace: ((container: Container) => void) | undefined,
): Installation {
  const root = new Container();
  const common = new Layer(undefined, root, history);
  const sources = new Map<Layer, TenantOptions>([[common, options]]);
  for (const [tenant, own] of Object.entries(options.tenants ?? {})) {
    sources.set(new Layer({ tenant }, root.child(), history), own);
  }
  for (const plugin of options.tenantPlugins?.available ?? []) {
    sources.set(new Layer({ plugin: plugin.name }, root.child(), history), { plugins: [plugin] });
  }
  const placed = [...sources].flatMap(([layer, { plugins = [] }]) =>
    plugins.map((plugin) => ({ layer, plugin, host: createHost(site, layer, plugin.name) })),
  );

  let cause: unknown;
  function attempt(place: string, work: () => unknown): void {
    try {
      const result = work();
      if (!(result instanceof Promise)) return;
      result.catch(() => undefined);
      site.faults.push(`${place} gave a promise, but createApi cannot wait. Do what takes time in a plugin's start.`);
    } catch (error) {
      cause ??= error;
      site.faults.push(...(error instanceof ProjectError ? error.faults : [`${place} threw:\n  ${String(error)}`]));
    }
  }
  function runStep(step: 'beforeRegister' | 'register' | 'afterRegister'): void {
    for (const { plugin, host } of placed) attempt(`${step} of plugin "${plugin.name}"`, () => plugin[step]?.(host));
  }

  for (const handler of options.handlers) common.addHandler(handler);
  runStep('beforeRegister');
  runStep('register');
  for (const [{ place, container }, source] of sources)
    attempt(`${place}services()`, () => source.services?.(container));
  runStep('afterRegister');
  for (const layer of sources.keys()) {
    attempt('Replacing services', () => replace?.(layer.container));
    attempt('Registering handlers', () => layer.registerHandlers());
  }

  const installed = new Map<Plugin, PluginHost>();
  for (const { plugin, host } of placed) if (!installed.has(plugin)) installed.set(plugin, host);
  return { common, others: [...sources.keys()].slice(1), installed, cause };
}
