import type { MessageClass } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import type { CallDefaults, CallOptions, ClientOptions } from './client-options.js';

/** `ClientOptions`, checked and with every default filled in. No URL ends with a slash. */
export interface Settings extends Required<CallDefaults> {
  readonly url: string;
  readonly routesUrl: string;
  readonly headers: ClientOptions['headers'];
  readonly minVersion: string | undefined;
  readonly retryNewestAfterMs: number;
  readonly reads: ReadonlySet<MessageClass>;
  readonly versionHeader: string;
  readonly fetch: NonNullable<ClientOptions['fetch']>;
}

export type CallSettings = CallOptions & Required<CallDefaults>;

export function clientSettings(options: ClientOptions, known: readonly string[]): Settings {
  const { timeoutMs = 30_000, retries = 2, allowLoss = false, retryNewestAfterMs = 300_000 } = options;
  const { headers, minVersion, reads = [], versionHeader = 'Api-Version' } = options;
  const faults = callFaults({ timeoutMs, retries, allowLoss });
  const url = readUrl('url', options.url, faults);
  const routesUrl =
    options.routesUrl === undefined
      ? url.replace(/(\/\/.+)\/[^/]+$/, '$1')
      : readUrl('routesUrl', options.routesUrl, faults);
  if (minVersion !== undefined && !known.includes(minVersion)) {
    faults.push(`"minVersion" is ${JSON.stringify(minVersion)}. Name one of ${known.join(', ')}.`);
  }
  if (!(typeof retryNewestAfterMs === 'number' && retryNewestAfterMs >= 0)) {
    faults.push('"retryNewestAfterMs" must be a number of milliseconds, or Infinity for never.');
  }
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(versionHeader)) faults.push('"versionHeader" must be the name of a header.');
  if (faults.length > 0) throw new ProjectError(faults.map((fault) => `createClient:\n  ${fault}`));

  // Looked up for each request, as tracing and test tools replace the global one.
  const { fetch: own = (target, init) => fetch(target, init) } = options;
  const defaults = { timeoutMs, retries, allowLoss };
  return {
    ...defaults,
    url,
    routesUrl,
    headers,
    minVersion,
    retryNewestAfterMs,
    reads: new Set(reads),
    versionHeader,
    fetch: own,
  };
}

export function callSettings(settings: Settings, options: CallOptions): CallSettings {
  const { timeoutMs = settings.timeoutMs, retries = settings.retries, allowLoss = settings.allowLoss } = options;
  const faults = callFaults({ timeoutMs, retries, allowLoss });
  if (faults.length > 0) throw new TypeError(faults.join(' '));
  return { ...options, timeoutMs, retries, allowLoss };
}

function callFaults({ timeoutMs, retries, allowLoss }: Required<CallDefaults>): string[] {
  const faults: string[] = [];
  if (!(typeof timeoutMs === 'number' && timeoutMs > 0)) {
    faults.push('"timeoutMs" must be a number of milliseconds above 0, or Infinity for no limit.');
  }
  if (!(Number.isInteger(retries) && retries >= 0)) faults.push('"retries" must be a whole number, 0 or more.');
  const isPointer = (item: unknown): boolean => typeof item === 'string' && item.startsWith('/');
  if (typeof allowLoss !== 'boolean' && !(Array.isArray(allowLoss) && allowLoss.every(isPointer))) {
    faults.push(`"allowLoss" must be true, false or a list of pointers, such as ['/phone'].`);
  }
  return faults;
}

function readUrl(option: string, given: string | URL, faults: string[]): string {
  const url = parseUrl(given);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    faults.push(`"${option}" is no http or https URL. Write one such as 'https://shop.example/api'.`);
  } else if (url.username + url.password + url.search + url.hash !== '') {
    faults.push(`"${option}" cannot hold credentials, a query or a fragment. Send those in "headers".`);
  }
  return url === undefined ? '' : url.origin + url.pathname.replace(/\/+$/, '');
}

function parseUrl(given: string | URL | undefined): URL | undefined {
  try {
    // In a page, a missing URL would otherwise be read as a relative one.
    return given ? new URL(given, typeof location === 'undefined' ? undefined : location.href) : undefined;
  } catch {
    return undefined;
  }
}
