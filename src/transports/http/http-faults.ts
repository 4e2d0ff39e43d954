import { isOrigin } from '../is-origin.js';
import type { CorsOptions, HttpOptions } from './http-options.js';

const token = /^[\w!#$%&'*+.^`|~-]+$/;

/** Every fault in the HTTP options, each with its remedy. */
export function httpFaults({ path, versionFrom = {}, cors }: HttpOptions): string[] {
  const faults: string[] = [];
  if (path !== undefined && !matches(path, /^(?:\/|(?:\/[\w.~-]+)+\/?)$/)) {
    faults.push(`path: ${JSON.stringify(path)} is not a plain path. Write one such as '/api' or '/shop/rpc'.`);
  }
  const { headers = [], query, mediaTypeParameter, bodyField, custom } = versionFrom;
  if (!areTokens(headers)) {
    faults.push(`versionFrom.headers must be a list of header names, such as ['Api-Version'].`);
  }
  if (query !== undefined && query !== false && !matches(query, /./)) {
    faults.push(`versionFrom.query must be a parameter's name, such as 'api-version', or false for none.`);
  }
  if (mediaTypeParameter !== undefined && !matches(mediaTypeParameter, token)) {
    faults.push(`versionFrom.mediaTypeParameter must be a parameter's name, such as 'version'.`);
  }
  if (bodyField !== undefined && !matches(bodyField, /./)) {
    faults.push(`versionFrom.bodyField must be a field's name, such as 'apiVersion'.`);
  }
  if (custom !== undefined && typeof custom !== 'function') {
    faults.push('versionFrom.custom must be a function from the request to a version or undefined.');
  }
  return cors === undefined ? faults : [...faults, ...corsFaults(cors)];
}

function corsFaults(cors: CorsOptions): string[] {
  const { origins, credentials, expose = [], maxAge = 0 } = { ...cors };
  const faults: string[] = [];
  if (Array.isArray(origins)) {
    for (const origin of origins.filter((listed) => !isOrigin(listed))) {
      faults.push(
        `cors.origins: no browser sends the origin ${JSON.stringify(origin)}. Write scheme, host and any unusual port ` +
          `in lower case, with no path, as in 'https://app.example.com'. For patterns, give a function.`,
      );
    }
  } else if (origins !== '*' && typeof origins !== 'function') {
    faults.push(`cors.origins must be a list such as ['https://app.example.com'], a function, or '*'.`);
  }
  if (origins === '*' && credentials) {
    faults.push(`cors: with credentials, '*' would let any site act as a signed-in user. List the origins.`);
  }
  if (!areTokens(expose)) faults.push(`cors.expose must be a list of header names, such as ['ETag'].`);
  if (!Number.isSafeInteger(maxAge) || maxAge < 0) faults.push('cors.maxAge must be a whole number of seconds.');
  return faults;
}

function areTokens(names: unknown): boolean {
  return Array.isArray(names) && names.every((name) => matches(name, token));
}

function matches(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value);
}
