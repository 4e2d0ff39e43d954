import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { loadPeer } from '../dispatch/load-peer.js';
import { perApi } from '../dispatch/per-api.js';
import type { Plugin, PluginHost } from '../dispatch/plugin.js';
import { requireCounts } from '../dispatch/require-counts.js';
import { ProjectError } from '../shapes/project-error.js';
import { Meters } from './meters.js';

/** What `metrics()` takes. */
export interface MetricsOptions {
  /** A port of their own, so that the api's callers cannot read them. */
  readonly port: number;
  /** Defaults to `'127.0.0.1'`. */
  readonly host?: string;
}

/** Counts and times calls by version and message, and serves that to Prometheus at `/metrics`. */
export function metrics(options: MetricsOptions): Plugin {
  return perApi('metrics', (host) => {
    requireCounts('metrics', { port: options?.port ?? NaN }, 65_535);
    let meters: Meters | undefined;
    let server: Server | undefined;
    host.observe((record) => meters?.count(record));
    return {
      async start() {
        meters ??= new Meters(await loadPeer('prom-client', 'metrics()', () => import('prom-client')), host.container);
        server = await listen(meters, options, host);
      },
      async stop() {
        if (server === undefined) return;
        server.close().closeAllConnections();
        await once(server, 'close');
      },
    };
  });
}

async function listen(meters: Meters, { port, host }: MetricsOptions, { logger }: PluginHost): Promise<Server> {
  const server = createServer((request, response) => {
    answer(meters, request, response).catch((err: unknown) => {
      logger.error({ err }, 'Metrics could not be collected.');
      response.writeHead(500).end();
    });
  });
  // To Node an empty host means every interface.
  const address = host || '127.0.0.1';
  try {
    await once(server.listen(port, address), 'listening');
  } catch (cause) {
    const remedy = 'Give each process on a machine a free port of its own.';
    throw new ProjectError([`metrics() cannot listen on ${address}:${port}: ${String(cause)}\n  ${remedy}`], { cause });
  }
  return server.on('error', (err) => logger.error({ err }, 'A connection for metrics could not be accepted.'));
}

async function answer(meters: Meters, { method, url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
  if (url.split('?')[0] !== '/metrics') {
    response.writeHead(404, { 'Content-Type': 'text/plain' }).end('The metrics are at /metrics.\n');
  } else if (method !== 'GET' && method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  } else {
    const { type, text } = await meters.read();
    response.writeHead(200, { 'Content-Type': type }).end(text);
  }
}
