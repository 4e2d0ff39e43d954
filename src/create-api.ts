import type { Api, ApiOptions, DispatchRequest } from './api.js';
import type { DocumentedOptions } from './compatibility/openapi/docs-options.js';
import type { Container } from './container/container.js';
import { describeAssembly, descriptionKey, type ApiDescription } from './dispatch/api-description.js';
import { assemble } from './dispatch/assemble.js';
import { createDispatcher } from './dispatch/create-dispatcher.js';
import type { Call } from './dispatch/call.js';
import { optionFaults, structureFaults } from './dispatch/option-faults.js';
import { render } from './dispatch/render.js';
import { callFromCode, send } from './dispatch/send.js';
import { docsFaults } from './docs-page/docs-faults.js';
import { docsPages } from './docs-page/docs-pages.js';
import { ProjectError } from './shapes/project-error.js';
import { httpSettings, type HttpOptions } from './transports/http/http-options.js';
import { createHttpTransport, httpFaults } from './transports/http/http-transport.js';

const httpOptionNames = Object.keys({ path: true, versionFrom: true, cors: true } satisfies Record<
  keyof HttpOptions,
  true
>);

/** Registers services in place of all others. It is called for the root container and for each tenant's. */
type Replacements = (container: Container) => void;

const origins = new WeakMap<Api, { readonly options: ApiOptions; readonly replace: Replacements | undefined }>();

/** Builds an api, without I/O. It throws a `ProjectError` that lists every fault it can find. */
export function createApi(options: ApiOptions): Api {
  return build(options, undefined);
}

/**
 * A second api from the options of the first, for tests. The two share the plugin objects, and so whatever state those
 * keep outside `register` and `start`.
 */
export function rebuildApi(api: Api, replace?: Replacements, changes: Partial<ApiOptions> = {}): Api {
  const origin = origins.get(api);
  if (origin === undefined) throw new ProjectError(['That is no api. Give what createApi returned.']);
  return build({ ...origin.options, ...changes }, (container) => {
    origin.replace?.(container);
    return replace?.(container);
  });
}

function build(options: ApiOptions, replace: Replacements | undefined): Api {
  const unusable = structureFaults(options);
  if (unusable.length > 0) throw new ProjectError(unusable);
  const faults = [optionFaults(options, [...httpOptionNames, 'docs']), httpFaults(options), docsFaults(options.docs)];
  const assembly = assemble(options, faults.flat(), replace);
  const { runtime, middleware, served, upgrades } = assembly;
  const dispatcher = createDispatcher(runtime);
  const isMessage = (name: string): boolean => runtime.catalog.named(name).length > 0;
  const { path, versionFrom, cors, docs = {}, renderProblem } = options;
  let description: ApiDescription<DocumentedOptions> | undefined;
  const describe = (): ApiDescription<DocumentedOptions> =>
    (description ??= describeAssembly(assembly, { path, versionFrom, cors, docs, renderProblem }));
  const pages = docs === false ? undefined : docsPages(options.title, docs, describe);
  const http = createHttpTransport(dispatcher, options, { middleware, served, upgrades, isMessage, pages });
  const versionHeaders = httpSettings(options).versionFrom.headers.map((name) => name.toLowerCase());
  let listens = false;

  const api: Api = {
    router: http.router,
    upgrade: http.upgrade,
    listen(where) {
      listens = true;
      return http.listen(where);
    },
    send: (message, payload, sendOptions) => send(runtime, message, payload, sendOptions),
    async dispatch(request) {
      runtime.lifecycle.refuseWithinStart();
      const outcome = dispatcher.run(callFor(request, versionHeaders));
      const { status, version, body } = outcome instanceof Promise ? await outcome : outcome;
      return { status, version, body };
    },
    render: (model, value, version) => render(runtime, model, value, version),
    close: () => runtime.lifecycle.close(listens ? http.close() : undefined),
  };
  Object.defineProperty(api, descriptionKey, { value: describe });
  origins.set(api, { options: { ...options }, replace });
  return Object.freeze(api);
}

function callFor(request: DispatchRequest, versionHeaders: readonly string[]): Call {
  if (typeof request?.message !== 'string') {
    throw new TypeError("api.dispatch needs { message: 'TheName' }. For a message's class, use api.send.");
  }
  const call = callFromCode(request.message, request.payload, request);
  if (request.version !== undefined) call.versions.push(String(request.version));
  for (const name of versionHeaders) {
    const value = call.header(name);
    if (value !== undefined) call.versions.push(value);
  }
  return call;
}
