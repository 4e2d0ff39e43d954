import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Greeting } from '../../dispatch/dispatcher.js';

/** Who is calling over HTTP, for middleware and upgrades. The id is the response's `Request-Id`, if it has one. */
export function greetingOf(
  request: IncomingMessage,
  response?: ServerResponse,
  versions: readonly string[] = [],
): Greeting {
  return {
    transport: 'http',
    versions,
    id: response && requestIdOf(response),
    url: urlOf(request),
    address: addressOf(request),
    header: (name) => headerOf(request, name),
    signal: response && (() => signalOf(response)),
  };
}

export function requestIdOf(response: ServerResponse): string | undefined {
  const id = response.getHeader('request-id');
  return typeof id === 'string' ? id : undefined;
}

/** Below a prefix, Express shortens `url` and keeps what was asked for in `originalUrl`. */
export function urlOf(request: IncomingMessage & { originalUrl?: string }): string | undefined {
  return request.originalUrl ?? request.url;
}

/** The api's `path` behind the prefix at which its router is mounted. */
export function endpointOf({ baseUrl = '' }: { baseUrl?: string }, path: string): string {
  return `${baseUrl}${path}`;
}

/** Express's `ip` follows an app's `trust proxy` setting. It is slow, and differs only behind a proxy. */
export function addressOf(request: IncomingMessage & { ip?: string }): string | undefined {
  const isForwarded = request.headers['x-forwarded-for'] !== undefined;
  return (isForwarded ? request.ip : undefined) ?? request.socket.remoteAddress;
}

export function headerOf(request: IncomingMessage, name: string): string | undefined {
  const value = request.headers[name];
  if (typeof value === 'string') return value;
  return Array.isArray(value) ? value.join(', ') : undefined;
}

/** Aborts if the connection ends before the answer has been written. */
export function signalOf(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => {
    if (!response.writableEnded) controller.abort(new DOMException('The caller went away.', 'AbortError'));
  };
  if (response.destroyed) abort();
  else response.once('close', abort);
  return controller.signal;
}
