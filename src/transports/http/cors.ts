import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CorsOptions } from './http-options.js';
import { mergeVary } from './send-outcome.js';

const ownHeaders = [
  'Api-Version',
  'Api-Supported-Versions',
  'Deprecation',
  'Sunset',
  'Link',
  'Request-Id',
  'Retry-After',
  'Allow',
  'Location',
  'Preference-Applied',
  'Idempotent-Replayed',
  'Job-Status',
  'WWW-Authenticate',
];

/** The headers that `Cors.allow` may set on a request that is no preflight. */
export const corsHeaders = [
  'Vary',
  'Access-Control-Allow-Origin',
  'Access-Control-Allow-Credentials',
  'Access-Control-Expose-Headers',
];

/** The method that a preflight asks about; `undefined` for any other request. */
export function preflightMethod({ method, headers }: IncomingMessage): string | undefined {
  return method === 'OPTIONS' && headers.origin !== undefined ? headers['access-control-request-method'] : undefined;
}

/** Tells browsers which other origins may call. */
export class Cors {
  private readonly exposed: string;

  constructor(private readonly options: CorsOptions) {
    this.exposed = [...ownHeaders, ...(options.expose ?? [])].join(', ');
  }

  allow(request: IncomingMessage, response: ServerResponse): void {
    if (this.admit(request, response)) response.setHeader('Access-Control-Expose-Headers', this.exposed);
  }

  /** The same for every path, so that a preflight, which has no credentials, shows nobody a tenant's routes. */
  answerPreflight(request: IncomingMessage, response: ServerResponse): void {
    if (this.admit(request, response)) {
      response.setHeader('Access-Control-Allow-Methods', 'GET, HEAD, POST, PUT, PATCH, DELETE');
      response.setHeader('Access-Control-Max-Age', this.options.maxAge ?? 600);
      const asked = request.headers['access-control-request-headers'];
      if (asked !== undefined) response.setHeader('Access-Control-Allow-Headers', asked);
    }
    response.setHeader('Vary', mergeVary(response.getHeader('vary'), 'Access-Control-Request-Headers'));
    response.writeHead(204).end();
  }

  private admit({ headers: { origin } }: IncomingMessage, response: ServerResponse): boolean {
    const { origins, credentials } = this.options;
    if (origins === '*') {
      response.setHeader('Access-Control-Allow-Origin', '*');
      return true;
    }
    response.setHeader('Vary', mergeVary(response.getHeader('vary'), 'Origin'));
    if (origin === undefined) return false;
    // Only `true` admits: the promise of an async function would admit everyone.
    if (typeof origins === 'function' ? origins(origin) !== true : !origins.includes(origin)) return false;
    response.setHeader('Access-Control-Allow-Origin', origin);
    if (credentials) response.setHeader('Access-Control-Allow-Credentials', 'true');
    return true;
  }
}
