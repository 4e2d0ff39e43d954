import type { Request, Response } from 'express';
import type { Call } from '../../dispatch/call.js';
import type { Limits } from '../../dispatch/limits.js';
import type { Input } from '../../versions/edition.js';
import { payloadOf } from '../payload-of.js';
import { addressOf, endpointOf, headerOf, signalOf, urlOf } from './greeting-of.js';
import { hasBody, readBody } from './read-body.js';

/** A request as the pipeline sees it. A class, so that no closures are made per request. */
export class HttpCall implements Call {
  readonly transport = 'http';

  constructor(
    private readonly request: Request,
    private readonly response: Response,
    readonly id: string,
    readonly target: Call['target'],
    readonly versions: readonly string[],
    private readonly query: Input['query'],
    private readonly limits: Limits,
    private readonly path: string,
  ) {}

  get url(): string | undefined {
    return urlOf(this.request);
  }

  get endpoint(): string {
    return endpointOf(this.request, this.path);
  }

  get address(): string | undefined {
    return addressOf(this.request);
  }

  header(name: string): string | undefined {
    return headerOf(this.request, name);
  }

  signal(): AbortSignal {
    return signalOf(this.response);
  }

  input(): Input | Promise<Input> {
    const { request, query, limits } = this;
    if (!hasBody(request)) return { body: {}, query };
    return readBody(request, limits).then((json) => ({ body: payloadOf(json, limits), query }));
  }
}
