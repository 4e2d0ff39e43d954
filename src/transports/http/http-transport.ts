import type { RequestHandler } from 'express';
import type { ServedPath } from '../../dispatch/create-host.js';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { httpSettings, type HttpOptions } from './http-options.js';
import { HttpServer } from './http-server.js';
import type { Pages } from './page.js';
import { Router } from './router.js';
import { Upgrader, type UpgradeListener } from './upgrader.js';

export { httpFaults } from './http-faults.js';
export type { UpgradeListener };

/** What the api and its plugins add to HTTP. */
export interface HttpExtensions {
  readonly middleware: readonly RequestHandler[];
  readonly served: readonly ServedPath[];
  readonly upgrades: readonly UpgradeListener[];
  /** Whether any version or tenant has a message of this name, in any letter case. */
  readonly isMessage: (name: string) => boolean;
  /** The OpenAPI documents and the docs page. */
  readonly pages?: Pages;
}

export interface HttpTransport {
  /** Serves the api inside an Express app, and passes on whatever is not its own. */
  readonly router: RequestHandler;
  /** Offers an upgrade request to the plugins, and returns whether one took the socket. */
  readonly upgrade: Upgrader['offer'];
  /** Starts the plugins, then a server. `url` is its origin. */
  listen(options?: { port?: number; host?: string }): Promise<{ url: string; port: number }>;
  /** Stops listening, answers every request that was accepted, and closes idle connections. */
  close(): Promise<void>;
}

export function createHttpTransport(
  dispatcher: Dispatcher,
  options: HttpOptions,
  { middleware, served, upgrades, isMessage, pages }: HttpExtensions,
): HttpTransport {
  const settings = httpSettings(options);
  const router = new Router(dispatcher, settings, middleware, served, isMessage, pages);
  const upgrader = new Upgrader(dispatcher, settings, upgrades);
  const upgrade = upgrader.offer.bind(upgrader);
  const servers: Promise<HttpServer | undefined>[] = [];
  let closed: Promise<unknown> | undefined;

  return {
    router: (request, response, next) => router.handle(request, response, next),
    upgrade,

    async listen({ port = 3000, host = '127.0.0.1' } = {}) {
      await dispatcher.start();
      if (closed !== undefined) throw new Error('The api has been closed. Create another one to listen again.');
      const offer = upgrades.length === 0 ? undefined : upgrade;
      const server = new HttpServer(dispatcher, (request, response) => router.handle(request, response), offer);
      // To Node an empty host means every interface, which nobody asks for in that way.
      const listening = server.listen(port, host || '127.0.0.1');
      servers.push(listening.then(() => server).catch(() => undefined));
      return listening;
    },

    async close() {
      await (closed ??= Promise.all(servers.map(async (server) => (await server)?.close())));
    },
  };
}
