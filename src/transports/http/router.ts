import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { ServedPath } from '../../dispatch/create-host.js';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { notStarted } from '../../dispatch/unavailable.js';
import { Problem } from '../../shapes/problem.js';
import { Cors, corsHeaders, preflightMethod } from './cors.js';
import { Endpoint, notFound } from './endpoint.js';
import { requestIdOf } from './greeting-of.js';
import type { HttpSettings } from './http-options.js';
import { Locator } from './locator.js';
import type { Pages } from './page.js';
import { Responder } from './responder.js';
import { runMiddleware } from './run-middleware.js';
import { malformedUrl, splitUrl, unescapeUrl } from './split-url.js';
import { VersionReader } from './version-reader.js';

/** A request's way to its endpoint: CORS, plugins' middleware, then its path. */
export class Router {
  private readonly cors: Cors | undefined;
  private readonly locator: Locator;
  private readonly responder: Responder;
  private readonly endpoint: Endpoint;
  private started = false;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly settings: HttpSettings,
    private readonly middleware: readonly RequestHandler[],
    served: readonly ServedPath[],
    isMessage: (name: string) => boolean,
    pages?: Pages,
  ) {
    const versions = new VersionReader(settings.versionFrom);
    this.cors = settings.cors && new Cors(settings.cors);
    this.locator = new Locator(settings, dispatcher.routes, isMessage, served, pages);
    this.responder = new Responder(dispatcher, versions.vary);
    this.endpoint = new Endpoint(dispatcher, settings, versions, this.responder);
  }

  /** Never throws. With `next`, the api is a guest in another app, and passes on what is not its own. */
  handle(request: Request, response: Response, next?: NextFunction): void {
    const id = (next && requestIdOf(response)) ?? this.dispatcher.newId();
    try {
      const asked = this.cors && preflightMethod(request);
      if (asked !== undefined && (next === undefined || this.owns(asked, request))) {
        response.setHeader('Request-Id', id);
        return this.cors?.answerPreflight(request, response);
      }
      const leavesTraces = this.cors !== undefined || this.middleware.length > 0;
      const passOn = next && leavesTraces ? withoutTraces(response, next) : next;
      this.cors?.allow(request, response);
      if (this.middleware.length === 0) return this.route(request, response, id, passOn);
      response.setHeader('Request-Id', id);
      if (this.started) this.throughMiddleware(request, response, id, passOn);
      else void this.afterStart(request, response, id, passOn);
    } catch (error) {
      this.responder.refuse(response, error, id);
    }
  }

  private async afterStart(request: Request, response: Response, id: string, passOn?: () => void): Promise<void> {
    try {
      await this.dispatcher.start();
    } catch (cause) {
      // An api that cannot start must not take down the app around it.
      if (passOn !== undefined && !this.owns(request.method, request)) return passOn();
      return this.responder.refuse(response, cause instanceof Problem ? cause : notStarted(cause), id);
    }
    this.started = true;
    this.throughMiddleware(request, response, id, passOn);
  }

  private throughMiddleware(request: Request, response: Response, id: string, passOn?: () => void): void {
    runMiddleware(this.middleware, request, response, (error) => {
      if (error === undefined) this.route(request, response, id, passOn);
      else this.responder.refuse(response, error, id);
    });
  }

  private route(request: Request, response: Response, id: string, passOn?: () => void): void {
    const { path, search } = splitUrl(request.url);
    const place = this.locator.locate(request.method, path);
    if (passOn !== undefined && !this.locator.owns(request.method, place)) return passOn();
    try {
      if (unescapeUrl(path) === undefined) throw malformedUrl('path');
      if (place === undefined) throw notFound(this.settings);
      const answered = this.endpoint.answer(request, response, id, place, search);
      if (answered !== undefined) answered.catch((error) => this.responder.refuse(response, error, id));
    } catch (error) {
      this.responder.refuse(response, error, id);
    }
  }

  private owns(method: string, request: Request): boolean {
    return this.locator.owns(method, this.locator.locate(method, splitUrl(request.url).path));
  }
}

/** The surrounding app's own answers must not be opened to the api's origins, nor carry its request id. */
function withoutTraces(response: Response, next: NextFunction): () => void {
  const before = ['Request-Id', ...corsHeaders].map((name) => ({ name, value: response.getHeader(name) }));
  return () => {
    for (const { name, value } of response.headersSent ? [] : before) {
      if (value === undefined) response.removeHeader(name);
      else response.setHeader(name, value);
    }
    next();
  };
}
