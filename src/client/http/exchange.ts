import type { HeaderValues } from '../client-options.js';
import type { Deadline } from '../deadline.js';
import type { CallSettings, Settings } from '../settings.js';
import type { HttpRequest } from './request.js';

/** All that came back for one request. */
export interface Reply {
  /** The request's method and URL, without the query, which may be private. */
  readonly target: string;
  /** 0 if no whole answer came, or a browser hid a redirect. */
  readonly status: number;
  readonly headers: Headers;
  /** `undefined` unless the body is JSON. */
  readonly json: unknown;
  readonly text: string;
  /** Why no whole answer came. */
  readonly failure?: { readonly error: unknown };
}

export type Exchange = (request: HttpRequest, version: string, key?: string) => Promise<Reply>;

/** Makes one call's requests. It rejects only if the deadline ends or the headers cannot be made. */
export function exchangeFor(settings: Settings, call: CallSettings, deadline: Deadline): Exchange {
  const { fetch, headers: common, versionHeader } = settings;

  async function exchange({ method, url, body }: HttpRequest, version: string, key?: string): Promise<Reply> {
    const headers = merged(
      { Accept: 'application/json, application/problem+json' },
      typeof common === 'function' ? await common() : common,
      { 'Idempotency-Key': key },
      call.headers,
      { [versionHeader]: version, 'Content-Type': body === undefined ? undefined : 'application/json' },
    );
    const { signal } = deadline;
    signal.throwIfAborted();
    const target = `${method} ${url.split('?')[0]}`;
    try {
      // A followed redirect would turn a POST into a GET, and take an API key to another host.
      const response = await fetch(url, { method, headers, body: JSON.stringify(body), signal, redirect: 'manual' });
      const bytes = await response.arrayBuffer();
      return { target, status: response.status, headers: response.headers, ...readBody(bytes) };
    } catch (error) {
      signal.throwIfAborted();
      return { target, status: 0, headers: new Headers(), json: undefined, text: '', failure: { error } };
    }
  }

  return (request, version, key) => deadline.race(exchange(request, version, key));
}

function merged(...sources: (HeaderValues | undefined)[]): Headers {
  const headers = new Headers();
  for (const source of sources) {
    const entries = source === undefined ? [] : Symbol.iterator in source ? source : Object.entries(source);
    for (const [name, value] of entries) if (value !== undefined) headers.set(name, value);
  }
  return headers;
}

function readBody(bytes: ArrayBuffer): Pick<Reply, 'json' | 'text'> {
  try {
    // Bytes that are no UTF-8 must not pass as data with letters replaced.
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return { json: JSON.parse(text), text };
  } catch {
    return { json: undefined, text: new TextDecoder().decode(bytes) };
  }
}
