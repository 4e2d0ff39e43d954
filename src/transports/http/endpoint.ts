import type { Request, Response } from 'express';
import type { Call, Outcome } from '../../dispatch/call.js';
import type { Discovery, Dispatcher, Greeting } from '../../dispatch/dispatcher.js';
import { Problem } from '../../shapes/problem.js';
import type { Input } from '../../versions/edition.js';
import { answerJsonRpc, envelopeLevels, refuseJsonRpc } from '../json-rpc/answer-json-rpc.js';
import type { Json } from '../parse-json.js';
import { payloadOf } from '../payload-of.js';
import { takeVersionField } from '../take-version-field.js';
import { endpointOf, greetingOf, signalOf } from './greeting-of.js';
import { HttpCall } from './http-call.js';
import type { HttpSettings } from './http-options.js';
import type { Place } from './locator.js';
import type { Page, PageRequest } from './page.js';
import { readBody } from './read-body.js';
import type { Responder } from './responder.js';
import { sendText } from './send-outcome.js';
import type { ServedMatch } from './served-paths.js';
import { parseQuery } from './split-url.js';
import type { VersionReader } from './version-reader.js';

/** Answers a request whose place is known: a message, JSON-RPC, discovery or a plugin's own path. */
export class Endpoint {
  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly settings: HttpSettings,
    private readonly versions: VersionReader,
    private readonly responder: Responder,
  ) {}

  /** Throws or rejects with whatever it could not answer. */
  answer(request: Request, response: Response, id: string, place: Place, search: string): void | Promise<void> {
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const query = search === '' ? undefined : parseQuery(search);
    if (place.kind === 'message' && method !== 'POST') return this.refuseMethod(request, response, id, place.name);
    if (place.kind === 'endpoint' && method === 'GET') return this.discover(request, response, id);
    if (place.kind === 'endpoint' && method !== 'POST') {
      return this.send(response, this.dispatcher.refuse(wrongMethod(method, 'GET, HEAD, POST'), id));
    }

    if (place.kind === 'page') {
      if (method === 'GET') return this.page(request, response, id, place.page, query);
      return this.send(response, this.dispatcher.refuse(wrongMethod(method, 'GET, HEAD'), id));
    }
    if (place.kind === 'served') {
      if (method === 'GET') return this.serve(request, response, id, place);
      return this.send(response, this.dispatcher.refuse(wrongMethod(method, 'GET, HEAD'), id));
    }

    const versions = this.versions.read(request, query);
    if (place.prefix !== undefined) versions.push(place.prefix);
    if (place.kind === 'endpoint') return this.jsonRpc(request, response, id, versions);

    const target = place.kind === 'message' ? place.name : { method, matches: place.matches };
    const values = place.kind === 'message' ? undefined : query;
    const { bodyField } = this.settings.versionFrom;
    const outcome =
      bodyField === undefined
        ? this.dispatcher.run(
            new HttpCall(request, response, id, target, versions, values, this.dispatcher.limits, this.settings.path),
          )
        : this.runAfterBody(request, { ...greetingOf(request, response, versions), id, target }, values, bodyField);
    return outcome instanceof Promise
      ? outcome.then((settled) => this.send(response, settled))
      : this.send(response, outcome);
  }

  /** A version in the body is the one reason to read it before the caller is known. */
  private async runAfterBody(
    request: Request,
    call: Omit<Call, 'input'>,
    query: Input['query'],
    field: string,
  ): Promise<Outcome> {
    const { limits } = this.dispatcher;
    const { value, exact } = await readBody(request, limits);
    const { versions, rest } = takeVersionField(value, field);
    const input = (): Input => ({ body: payloadOf({ value: rest, exact }, limits), query });
    const endpoint = endpointOf(request, this.settings.path);
    return this.dispatcher.run({ ...call, endpoint, versions: [...call.versions, ...versions], input });
  }

  private async jsonRpc(request: Request, response: Response, id: string, versions: string[]): Promise<void> {
    let json: Json;
    try {
      json = await readBody(request, this.dispatcher.limits, envelopeLevels);
    } catch (error) {
      // A body that was never taken in, for its type, size or slowness, is HTTP's to refuse.
      if (!(error instanceof Problem) || error.status !== 400) throw error;
      return this.responder.sendJsonRpc(response, id, refuseJsonRpc(this.dispatcher.refuse(error, id)));
    }
    const http = greetingOf(request, response, versions);
    let signal: AbortSignal | undefined;
    const greeting: Greeting = { ...http, id, transport: 'json-rpc', signal: () => (signal ??= signalOf(response)) };
    const answer = await answerJsonRpc(this.dispatcher, greeting, json, this.settings.versionFrom.bodyField);
    this.responder.sendJsonRpc(response, id, answer);
  }

  private async serve(
    request: Request,
    response: Response,
    id: string,
    { answer, values }: ServedMatch,
  ): Promise<void> {
    await this.dispatcher.start();
    const { status, body, headers, version } = await answer({ ...greetingOf(request, response), id }, values);
    this.responder.send(response, { id, status, body, headers, version });
  }

  private async page(request: Request, response: Response, id: string, page: Page, query = {}): Promise<void> {
    const identify: PageRequest['identify'] = () => this.dispatcher.identify({ ...greetingOf(request, response), id });
    const { status = 200, headers, body } = await page({ request, query, identify });
    sendText(response, status, { ...headers, 'Request-Id': id }, body);
  }

  private async discover(request: Request, response: Response, id: string): Promise<void> {
    const body = await this.discovery(request, response, id);
    // It differs by tenant, and the headers that say which tenant are not known here.
    const headers = { 'Cache-Control': 'private, no-cache' };
    this.send(response, { id, status: 200, version: undefined, body, headers });
  }

  /** Only a caller who may see the message is told that it exists. */
  private async refuseMethod(request: Request, response: Response, id: string, name: string): Promise<void> {
    const { messages } = await this.discovery(request, response, id);
    if (messages.some((message) => message.name.toLowerCase() === name.toLowerCase())) {
      return this.send(response, this.dispatcher.refuse(wrongMethod(request.method, 'POST'), id));
    }
    throw notFound(this.settings);
  }

  private async discovery(request: Request, response: Response, id: string): Promise<Discovery> {
    const { caller } = await this.dispatcher.identify({ ...greetingOf(request, response), id });
    return this.dispatcher.discover(caller);
  }

  /** `OPTIONS` asks what a wrong method is told, so it gets the same `Allow` without the refusal. */
  private send(response: Response, outcome: Outcome): void {
    const asksOptions = outcome.status === 405 && response.req.method === 'OPTIONS';
    this.responder.send(response, asksOptions ? { ...outcome, status: 204 } : outcome);
  }
}

export function notFound({ path }: HttpSettings): Problem {
  const detail = `Nothing is served at this path. GET ${path || '/'} lists the messages; send one with POST ${path}/{name}.`;
  return new Problem({ status: 404, code: 'not_found', detail });
}

function wrongMethod(method: string, allowed: string): Problem {
  const detail = `${method} is not served at this path. Use ${allowed}.`;
  return new Problem({ status: 405, code: 'method_not_allowed', detail, headers: { Allow: allowed } });
}
