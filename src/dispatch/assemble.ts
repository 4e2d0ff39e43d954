import type { Container } from '../container/container.js';
import type { MessageClass } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import { generatedCode } from '../versions/generated/generated-code.js';
import { History } from '../versions/history.js';
import { VersionResolver } from '../versions/version-resolver.js';
import { describeAssembly, descriptionKey } from './api-description.js';
import { catalogFaults } from './catalog-faults.js';
import { Catalog } from './catalog.js';
import { sealedBecause, type Site } from './create-host.js';
import type { DispatchOptions } from './dispatch-options.js';
import { extraRoutes, type ExtraRoute } from './extra-routes.js';
import { installPlugins } from './install-plugins.js';
import type { Layer } from './layer.js';
import { Lifecycle } from './lifecycle.js';
import { defaultLimits, type Limits } from './limits.js';
import { requestIds } from './request-ids.js';
import type { Runtime } from './runtime.js';
import { serviceFaults } from './service-faults.js';
import { stderrLogger } from './stderr-logger.js';
import { Tenants } from './tenants.js';
import { transformerCopyFaults } from './transformer-copy-faults.js';

export interface Assembly extends Pick<Site, 'middleware' | 'served' | 'upgrades'> {
  readonly runtime: Runtime;
  readonly layers: readonly Layer[];
  readonly extraRoutes: readonly ExtraRoute[];
}

/** Registers, proves and seals everything, or throws one `ProjectError` with these `faults` and all that it finds. */
export function assemble(
  options: DispatchOptions,
  faults: string[],
  replace?: (container: Container) => void,
): Assembly {
  const { title, logger = stderrLogger, defaultVersion = 'oldest', unknownFields = 'drop', renderProblem } = options;
  const limits = limitsFrom(options.limits);
  const history = new History(options.versions, generatedCode());
  const resolver = new VersionResolver(history.versions, { defaultVersion, maxLength: limits.versionLength });
  const shared = { limits, logger, newId: requestIds() };
  const site: Site = {
    ...shared,
    versions: history.versions,
    defaultVersion: resolver.defaultVersion,
    faults,
    middleware: [],
    served: [],
    upgrades: [],
  };

  const { common, others, installed, cause } = installPlugins(options, site, history, replace);
  const layers = [common, ...others];
  const tenants = new Tenants(common, others, options);
  const messages = new Set(layers.flatMap(({ handlers }) => [...handlers.messages]));
  const unproven = history.prove([...messages].flatMap((message) => servedAs(message, layers, history)));
  const routes = layers.flatMap((layer) => extraRoutes(layer, history));
  const catalog = new Catalog(messages, routes, history);
  faults.push(
    ...transformerCopyFaults(messages, history),
    ...layers.flatMap(({ handlers, place }) => handlers.faults.map((fault) => `${place}${fault}`)),
    ...unproven,
    ...routes.flatMap((route) => route.faults),
    ...catalogFaults(catalog, tenants, history),
    // After a registration that broke off, missing services are its result and no faults of their own.
    ...(cause === undefined ? serviceFaults(tenants, site, [...installed.keys()]) : []),
    ...layers.flatMap((layer) => layer.hookFaults()),
  );
  if (cause !== undefined) throw new ProjectError(faults, { cause });
  if (faults.length > 0) {
    // `keelson check` and `draft` are needed just when an edit keeps the api from starting.
    const runtime = {
      title,
      history,
      resolver,
      tenants,
      authentication: site.authentication,
      reading: { unknownFields },
    };
    const value = (): unknown => describeAssembly({ runtime, layers, extraRoutes: routes }, options);
    throw Object.defineProperty(new ProjectError(faults), descriptionKey, { value });
  }

  for (const { container } of layers) container.seal(sealedBecause);
  site.runtime = {
    ...shared,
    title,
    history,
    resolver,
    catalog,
    tenants,
    lifecycle: new Lifecycle(installed, layers, logger),
    authentication: site.authentication,
    pinOf: site.pinning?.pinOf,
    observed: layers.some(({ observers }) => observers.length > 0),
    reading: { unknownFields, maxErrors: limits.errors },
    renderProblem,
  };
  const { runtime, middleware, served, upgrades } = site;
  return { runtime, layers, extraRoutes: routes, middleware, served, upgrades };
}

function limitsFrom(given: Partial<Limits> | undefined): Limits {
  const set = Object.entries(given ?? {}).filter(([, limit]) => limit !== undefined);
  return Object.freeze({ ...defaultLimits, ...Object.fromEntries(set) });
}

/** The classes that a message's handlers name, each with the versions in which some layer serves it so. */
function servedAs(
  message: MessageClass,
  layers: readonly Layer[],
  history: History,
): { message: MessageClass; handled: MessageClass; versions: string[] }[] {
  const served = new Map<MessageClass, Set<string>>();
  for (const { handlers } of layers.filter((layer) => layer.handlers.has(message))) {
    for (const version of history.exposures(message).keys()) {
      const handled = handlers.get(message, version)?.handled;
      if (handled !== undefined) served.set(handled, (served.get(handled) ?? new Set<string>()).add(version));
    }
  }
  if (served.size === 0) return [{ message, handled: message, versions: [] }];
  return [...served].map(([handled, versions]) => ({ message, handled, versions: [...versions] }));
}
