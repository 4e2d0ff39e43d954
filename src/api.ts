import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { RequestHandler } from 'express';
import type { DocsOptions } from './compatibility/openapi/docs-options.js';
import type { DispatchOptions } from './dispatch/dispatch-options.js';
import type { SendOptions } from './dispatch/send.js';
import type { Class } from './shapes/class.js';
import type { Answer, Data, MessageClass, Payload } from './shapes/message.js';
import type { HttpOptions } from './transports/http/http-options.js';

/** What `createApi` takes. Only `title`, `versions` and `handlers` are required. */
export interface ApiOptions extends DispatchOptions, HttpOptions {
  /** The OpenAPI documents and the docs page. `false` serves neither. */
  readonly docs?: DocsOptions | false;
}

/** A message as a caller of some version would send it. */
export interface DispatchRequest extends SendOptions {
  /** Its name in that version, in any letter case. */
  readonly message: string;
  /** Anything that the version header may hold. A version among `headers` counts too. */
  readonly version?: string;
  /** Plain JSON data. Default `{}`. */
  readonly payload?: unknown;
}

/** What a caller would get. */
export interface DispatchResult {
  readonly status: number;
  /** The exact version, if one was chosen. */
  readonly version: string | undefined;
  /** Plain JSON data: the answer, or the problem. `undefined` for no body. */
  readonly body: unknown;
}

/** A server for every version of an API. The first `listen`, request, `send` or `dispatch` starts its plugins. */
export interface Api {
  /** Serves the api inside an Express app, and passes on whatever is not its own. */
  readonly router: RequestHandler;
  /**
   * For a server of your own: call it on the `'upgrade'` event. It returns whether the api took the socket. `prefix` is
   * the path that `router` is mounted at.
   */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, prefix?: string): boolean;
  /** Serves the api by itself, by default on 127.0.0.1:3000. `url` is its origin. */
  listen(options?: { readonly port?: number; readonly host?: string }): Promise<{ url: string; port: number }>;
  /** Runs a message in this process, in the newest version. A refusal is thrown as a `Problem`. */
  send<M extends MessageClass>(message: M, payload: Payload<M>, options?: SendOptions): Promise<Answer<M>>;
  /** Runs a message of any version without a socket. A refusal is a result like any other. */
  dispatch(request: DispatchRequest): Promise<DispatchResult>;
  /** A model as plain JSON data in an exact version, as for a webhook. */
  render<T extends object>(model: Class<T>, value: Data<T>, version: string): unknown;
  /** Stops listening, finishes the calls in flight, stops the plugins and disposes of hooks and singletons. */
  close(): Promise<void>;
}
