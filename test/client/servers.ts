import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApi, Problem, type ApiOptions } from 'keelson';
import { onTestFinished } from 'vitest';
import v1_0 from './releases/1.0.0.js';
import v1_1 from './releases/1.1.0.js';
import v2 from './releases/2.0.0.js';
import v3 from './releases/3.0.0.js';
import type { Release } from './releases/release.js';

export const releases = { '1.0.0': v1_0, '1.1.0': v1_1, '2.0.0': v2, '3.0.0': v3 } as Record<string, Release>;
const silent = () => undefined;

// Each of these gives an endpoint's URL, and stops when its test ends.

export async function serve(options: Omit<ApiOptions, 'title'>): Promise<string> {
  const logger = { debug: silent, info: silent, warn: silent, error: silent };
  const api = createApi({ title: 'Shop', logger, ...options });
  onTestFinished(() => api.close());
  return `${(await api.listen({ port: 0 })).url}${options.path ?? '/api'}`;
}

export function serveRelease(version: string, options: Partial<ApiOptions> = {}): Promise<string> {
  const release = releases[version]!;
  return serve({ versions: release.versions, handlers: release.handlers(), ...options });
}

export async function serveRaw(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  onTestFinished(() => void server.close().closeAllConnections());
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`;
}

export interface Seen {
  /** Such as `POST /customers 3.0.0`. */
  readonly line: string;
  readonly key: string | undefined;
  readonly headers: Record<string, string>;
  readonly body: unknown;
  readonly isDiscovery: boolean;
}

/** Where a request goes. With `drop` the server runs it, and the connection breaks before the answer. */
export type Turn =
  string | { drop: string } | { status: number; headers?: Record<string, string>; body?: string | Buffer };

/** A load balancer that records what passes. `calls` leaves discovery out, and `count` counts those before this one. */
export async function proxy(turn: string | ((seen: Seen, count: number) => Turn)) {
  const all: Seen[] = [];
  const calls: Seen[] = [];
  const url = await serveRaw(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    const { host: _host, connection: _connection, ...headers } = request.headers as Record<string, string>;
    const seen = {
      line: `${request.method} ${request.url} ${headers['api-version']}`,
      key: headers['idempotency-key'],
      headers,
      body: text === '' ? undefined : JSON.parse(text),
      isDiscovery: request.method === 'GET' && request.url === '/api',
    };
    const next = typeof turn === 'string' ? turn : turn(seen, calls.length);
    all.push(seen);
    if (!seen.isDiscovery) calls.push(seen);
    if (typeof next === 'object' && 'status' in next)
      return void response.writeHead(next.status, next.headers).end(next.body);
    const target = new URL(typeof next === 'string' ? next : next.drop).origin + request.url;
    const answer = await fetch(target, { method: request.method, headers, body: text || undefined });
    const body = await answer.text();
    if (typeof next === 'string') response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(body);
    else response.destroy();
  });
  return { url, all, calls, lines: () => calls.map(({ line }) => line) };
}

export async function refusalOf(call: Promise<unknown>): Promise<Problem> {
  const error = await call.then(
    () => new Error('The call was not refused.'),
    (reason: unknown) => reason,
  );
  if (error instanceof Problem) return error;
  throw error;
}

export const pointersOf = ({ errors }: Problem) => errors?.map(({ pointer }) => pointer);
