import { validateHeaderName, validateHeaderValue, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { Outcome } from '../../dispatch/call.js';

export const jsonType = 'application/json; charset=utf-8';

/**
 * Answers with an outcome's status, headers and body, and with `headers`, which it adds to. Throws, having sent
 * nothing, if the body or a header cannot be written.
 */
export function sendOutcome(response: ServerResponse, outcome: Outcome, headers: OutgoingHttpHeaders = {}): void {
  const { status, body } = outcome;
  const isEmpty = body === undefined || status === 204 || status === 205 || status === 304;
  const text = isEmpty ? undefined : JSON.stringify(body);
  headers['Request-Id'] = outcome.id;
  if (text !== undefined) {
    headers['Content-Type'] = outcome.problem === undefined ? jsonType : 'application/problem+json';
  }
  if (outcome.headers !== undefined) addHeaders(headers, outcome.headers);
  sendText(response, status, headers, text);
}

/** Adds headers whose names are in any letter case. */
export function addHeaders(headers: OutgoingHttpHeaders, more: Readonly<Record<string, string>>): void {
  for (const [name, value] of Object.entries(more)) {
    const lower = name.toLowerCase();
    if (lower === 'content-length' || lower === 'transfer-encoding') continue;
    // Checked now, as a `writeHead` that throws leaves the response half changed.
    validateHeaderName(name);
    validateHeaderValue(name, value);
    if (lower === 'vary') headers.Vary = mergeVary(headers.Vary, value);
    else if (lower === 'link') headers.Link = [headers.Link ?? [], value].flat().join(', ');
    else headers[Object.keys(headers).find((known) => known.toLowerCase() === lower) ?? name] = value;
  }
}

/** Keeps whatever middleware has put in `Vary` and `Link`. */
export function sendText(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  text: string | Buffer | undefined,
): void {
  // Middleware, a timeout for one, may have answered meanwhile.
  if (response.headersSent) return;
  const vary = response.getHeader('vary');
  if (vary !== undefined) headers.Vary = mergeVary(vary, headers.Vary);
  const link = headers.Link === undefined ? undefined : response.getHeader('link');
  if (link !== undefined) headers.Link = [link, headers.Link].flat().join(', ');
  if (status !== 204 && status !== 304) headers['Content-Length'] = text === undefined ? 0 : Buffer.byteLength(text);
  response.writeHead(status, headers);

  const request = response.req;
  if (response.shouldKeepAlive || request.complete || request.destroyed || status === 408) {
    response.end(text);
    return;
  }
  // Closing a connection with unread bytes resets it, and the caller would lose the answer. So drain it first.
  if (text === undefined) response.flushHeaders();
  else response.write(text);
  request.once('close', () => response.end()).resume();
}

type HeaderValue = OutgoingHttpHeaders[string];

export function mergeVary(first: HeaderValue, second: HeaderValue): string {
  const names = new Map<string, string>();
  for (const listed of [first ?? [], second ?? []].flat().join(',').split(',')) {
    const name = listed.trim();
    if (name !== '' && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  return names.has('*') ? '*' : [...names.values()].join(', ');
}
