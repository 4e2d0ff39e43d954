import type { RequestHandler } from 'express';
import { declarationOf } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import { parseRoute, routeSyntax } from '../shapes/route.js';
import type { Version } from '../versions/version.js';
import { transportSide } from './create-dispatcher.js';
import type { Layer } from './layer.js';
import type { Limits } from './limits.js';
import type { Logger } from './logger.js';
import type { PluginHost } from './plugin.js';
import { render } from './render.js';
import type { Authentication, Runtime } from './runtime.js';
import { send, toWire } from './send.js';

export const sealedBecause = "createApi has returned, and an api cannot be changed. Do this in a plugin's register.";

/** A path that a plugin answers itself. */
export interface ServedPath {
  readonly path: string;
  readonly answer: Parameters<PluginHost['serve']>[1];
  readonly plugin: string;
}

/** An api while its plugins register: what there is only one of, whatever the tenant. */
export interface Site {
  readonly versions: readonly Version[];
  readonly defaultVersion: string | undefined;
  readonly limits: Limits;
  readonly logger: Logger;
  readonly newId: () => string;
  readonly faults: string[];
  readonly middleware: RequestHandler[];
  readonly served: ServedPath[];
  readonly upgrades: Parameters<PluginHost['upgrade']>[0][];
  authentication?: Authentication & { readonly plugin: string };
  pinning?: { readonly pinOf: NonNullable<Runtime['pinOf']>; readonly plugin: string };
  /** Set as `createApi` returns. From then on nothing can be added. */
  runtime?: Runtime;
}

/** The host through which one plugin adds to one layer. */
export function createHost(site: Site, layer: Layer, plugin: string): PluginHost {
  const owner =
    layer.audience && 'tenant' in layer.audience ? `${layer.place}plugin "${plugin}"` : `Plugin "${plugin}"`;
  const fault = (method: string, cause: string): void => void site.faults.push(`${owner}, host.${method}:\n  ${cause}`);

  function requireOpen(method: string): void {
    if (site.runtime !== undefined) throw new ProjectError([`${owner}, host.${method}:\n  ${sealedBecause}`]);
  }

  function accepts(method: string, given: unknown): boolean {
    requireOpen(method);
    if (typeof given !== 'function') fault(method, `It takes a function, but was given ${typeof given}.`);
    return typeof given === 'function';
  }

  function acceptsForAll(method: string, given: unknown, rival?: { plugin: string }): boolean {
    if (!accepts(method, given)) return false;
    if (layer.audience !== undefined) {
      fault(method, `That cannot differ by tenant. Do it in a plugin that createApi's own "plugins" lists.`);
    } else if (rival !== undefined) {
      fault(method, `Plugin "${rival.plugin}" has done that already, and an api has one. Combine the two functions.`);
    }
    return layer.audience === undefined && rival === undefined;
  }

  function runtime(): Runtime {
    if (site.runtime !== undefined) return site.runtime;
    throw new ProjectError([`${owner}:\n  The api is not built yet, so it cannot be called. Do this in afterStart.`]);
  }

  return Object.freeze<PluginHost>({
    container: layer.container,
    hooks: layer.hooks,
    logger: site.logger,
    versions: site.versions,
    defaultVersion: site.defaultVersion,

    handle(...handlers) {
      requireOpen('handle');
      for (const handler of handlers) layer.addHandler(handler);
    },
    route(message, text) {
      requireOpen('route');
      const route = typeof text === 'string' ? parseRoute(text) : undefined;
      if (route === undefined) fault('route', `${JSON.stringify(text)} is no route. ${routeSyntax}`);
      else if (declarationOf(message) === undefined) fault('route', `'${text}' needs a class marked with @Message.`);
      else layer.routes.push({ message, route });
    },
    use(handler) {
      if (acceptsForAll('use', handler)) site.middleware.push(handler);
    },
    serve(path, answer) {
      if (!acceptsForAll('serve', answer)) return;
      const isPath = typeof path === 'string' && parseRoute(`GET /${path.replace(/^\//, '')}`) !== undefined;
      if (isPath) site.served.push({ path, answer, plugin });
      else fault('serve', `${JSON.stringify(path)} is no path. Write one such as '/status' or '/files/{name}'.`);
    },
    upgrade(listener) {
      if (acceptsForAll('upgrade', listener)) site.upgrades.push(listener);
    },
    authenticate(authenticator, credentials = {}) {
      if (!acceptsForAll('authenticate', authenticator, site.authentication)) return;
      site.authentication = { authenticator, credentials, plugin };
    },
    pin(pinOf) {
      if (acceptsForAll('pin', pinOf, site.pinning)) site.pinning = { pinOf, plugin };
    },
    guard(guard) {
      if (accepts('guard', guard)) layer.guards.push(guard);
    },
    intercept(interceptor) {
      if (accepts('intercept', interceptor)) layer.interceptors.push(interceptor);
    },
    wrap(wrapper) {
      if (accepts('wrap', wrapper)) layer.wrappers.push(wrapper);
    },
    observe(observer) {
      if (accepts('observe', observer)) layer.observers.push(observer);
    },
    advertise(name, value) {
      requireOpen('advertise');
      const taken = ['title', 'versions', 'messages'].includes(name) || layer.advertised.has(name);
      if (taken) fault('advertise', `The body of discovery has a member "${name}" already. Choose another name.`);
      else layer.advertised.set(name, value);
    },

    dispatcher: transportSide(runtime, site),
    send: async (message, payload, options) => send(runtime(), message, payload, options),
    toWire: async (message, payload) => toWire(runtime(), message, payload),
    render: (model, value, version) => render(runtime(), model, value, version),
  });
}
