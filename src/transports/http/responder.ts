import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Outcome } from '../../dispatch/call.js';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import type { Version } from '../../versions/version.js';
import type { JsonRpcAnswer } from '../json-rpc/answer-json-rpc.js';
import { addHeaders, jsonType, sendOutcome, sendText } from './send-outcome.js';

/** Writes answers with their version's headers, and never throws. */
export class Responder {
  private readonly unversioned: OutgoingHttpHeaders;
  private readonly byVersion: ReadonlyMap<string | undefined, OutgoingHttpHeaders>;

  constructor(
    private readonly dispatcher: Dispatcher,
    vary: string,
  ) {
    this.unversioned = vary === '' ? {} : { Vary: vary };
    this.byVersion = new Map(
      dispatcher.versions.map((version) => [version.version, { ...this.unversioned, ...versionHeaders(version) }]),
    );
  }

  send(response: ServerResponse, outcome: Outcome): void {
    try {
      sendOutcome(response, outcome, this.headersFor(outcome.version));
    } catch (error) {
      this.fail(response, error, outcome.id, outcome.version);
    }
  }

  refuse(response: ServerResponse, error: unknown, id: string): void {
    const outcome = this.dispatcher.refuse(error, id);
    // Half an answer must not look like a whole one.
    if (response.headersSent && !response.writableEnded) response.destroy();
    else this.send(response, outcome);
  }

  sendJsonRpc(response: ServerResponse, id: string, { text, outcomes }: JsonRpcAnswer): void {
    const versions = new Set(outcomes.flatMap(({ version }) => version ?? []));
    const [version] = versions.size === 1 ? versions : [];
    try {
      const headers = this.headersFor(version);
      for (const outcome of outcomes) {
        // In a batch, one call's `Location` would be taken for all; a refusal's `Retry-After` does hold for all.
        if (outcomes.length === 1 || outcome.problem !== undefined) addHeaders(headers, outcome.headers ?? {});
      }
      addHeaders(headers, { 'Request-Id': id, ...(text !== undefined && { 'Content-Type': jsonType }) });
      sendText(response, text === undefined ? 204 : 200, headers, text);
    } catch (error) {
      this.fail(response, error, id, version);
    }
  }

  headersFor(version: string | undefined): OutgoingHttpHeaders {
    return Object.assign({}, this.byVersion.get(version) ?? this.unversioned);
  }

  /** The answer could not be written, as when an author put a line break in a header. */
  private fail(response: ServerResponse, error: unknown, id: string, version: string | undefined): void {
    try {
      sendOutcome(response, this.dispatcher.refuse(error, id, version), this.headersFor(version));
    } catch {
      // Not even the author's rendering of a 500 can be written; the cause is in the log by now.
      response.destroy();
    }
  }
}

function versionHeaders({ version, deprecated, sunset, link }: Version): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = { 'Api-Version': version };
  if (deprecated !== undefined) headers.Deprecation = `@${Date.parse(deprecated) / 1000}`;
  if (sunset !== undefined) headers.Sunset = new Date(sunset).toUTCString();
  if (link !== undefined && (deprecated ?? sunset) !== undefined) {
    headers.Link = `<${link}>; rel="${deprecated === undefined ? 'sunset' : 'deprecation'}"`;
  }
  return headers;
}
