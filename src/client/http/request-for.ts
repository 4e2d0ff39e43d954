import { prepareValue, Unreadable } from '../../shapes/reading/prepare-value.js';
import type { Route } from '../../shapes/route.js';
import type { Shape, Values } from '../../shapes/shape.js';
import { Text } from '../../shapes/text.js';
import { valueAt } from '../../shapes/values.js';
import type { Draft } from '../call.js';
import type { Settings } from '../settings.js';
import type { HttpRequest } from './request.js';

/** Proxies begin to refuse URLs at about this length. */
const maxUrlLength = 2000;
const loneSurrogate = /\p{Surrogate}/u;

/** The message's route in its version if that carries the payload faithfully, and otherwise a POST to its name. */
export function requestFor({ edition, payload }: Draft, { url, routesUrl }: Settings): HttpRequest {
  const routed = edition.route && routedRequest(edition.route, edition.request, payload, routesUrl);
  return routed ?? { method: 'POST', url: `${url}/${encodeURIComponent(edition.name)}`, body: payload };
}

function routedRequest(route: Route, shape: Shape, payload: Values, base: string): HttpRequest | undefined {
  const { method, parameters } = route;
  let { path } = route;
  for (const name of parameters) {
    const [text, ...more] = textsOf(shape, payload, name) ?? [];
    // A URL parser would fold these segments away, and so reach another route.
    if (text === undefined || more.length > 0 || ['', '.', '..'].includes(text)) return undefined;
    path = path.replace(`{${name}}`, () => encodeURIComponent(text));
  }

  const rest = Object.entries(payload).filter(([name]) => !parameters.includes(name));
  const hasBody = method !== 'GET' && method !== 'DELETE';
  const query: string[] = [];
  for (const [name] of hasBody ? [] : rest) {
    const texts = name === 'api-version' ? undefined : textsOf(shape, payload, name);
    if (texts === undefined) return undefined;
    query.push(...texts.map((text) => `${encodeURIComponent(name)}=${encodeURIComponent(text)}`));
  }
  const url = `${base}${path}${query.length > 0 ? '?' : ''}${query.join('&')}`;
  return url.length > maxUrlLength ? undefined : { method, url, body: hasBody ? Object.fromEntries(rest) : undefined };
}

/** A field's value as text, if the server would read that text as it would read the value in JSON. */
function textsOf(shape: Shape, payload: Values, name: string): string[] | undefined {
  const field = shape.fields.find((one) => one.name === name);
  const value = valueAt(payload, name);
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const isText = (item: unknown): boolean =>
    typeof item === 'string' ? !loneSurrogate.test(item) : typeof item === 'number' || typeof item === 'boolean';
  if (field === undefined || items.length === 0 || items.length > maxUrlLength || !items.every(isText)) return;
  const texts = items.map(String);
  const [fromText, fromJson] = [new Text(texts), value].map((sent) => prepareValue(shape, field, sent, payload));
  const isSame = JSON.stringify(fromText) === JSON.stringify(fromJson);
  return isSame && !(fromText instanceof Unreadable) ? texts : undefined;
}
