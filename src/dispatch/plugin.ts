import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { RequestHandler } from 'express';
import type { Container } from '../container/container.js';
import type { Caller, RequestContext, Transport } from '../container/request-context.js';
import type { HookRepository } from '../hooks/hook-repository.js';
import type { AnyClass, Class } from '../shapes/class.js';
import type { Answer, Data, MessageClass, Payload } from '../shapes/message.js';
import type { Input } from '../versions/edition.js';
import type { Version } from '../versions/version.js';
import type { Reply } from './call.js';
import type { Dispatcher, Greeting } from './dispatcher.js';
import type { Logger } from './logger.js';
import type { SendOptions } from './send.js';

export type Awaitable<T> = T | Promise<T>;

/** Extends an api through `host` alone. Only `start`, `afterStart` and `stop` may do I/O. */
export interface Plugin {
  readonly name: string;
  /** Runs before any plugin registers. */
  beforeRegister?(host: PluginHost): void;
  register(host: PluginHost): void;
  /** Runs after all plugins have registered. */
  afterRegister?(host: PluginHost): void;
  /** Opens connections. If it fails, the plugins already started are stopped. */
  start?(host: PluginHost): Awaitable<void>;
  /** Runs after all plugins have started; messages can be sent by now. */
  afterStart?(host: PluginHost): Awaitable<void>;
  /** Runs first when the api closes: take no new work, and finish what is in flight. Messages can still be sent. */
  beforeStop?(host: PluginHost): Awaitable<void>;
  /** Runs in reverse order, once no call is in flight. */
  stop?(host: PluginHost): Awaitable<void>;
}

/** Wraps every handler, nested calls included. `next` may be given another message of the same class. */
export type Interceptor = (
  message: object,
  context: RequestContext,
  next: (message?: object) => Promise<unknown>,
) => unknown;

/** A valid call from outside, in the caller's own version. */
export interface Exchange {
  readonly message: MessageClass;
  /** The message's name in the caller's version. */
  readonly name: string;
  /** The payload as it was sent, less undeclared query parameters. For `api.send`, its wire form in the newest version. */
  readonly input: Input;
  readonly context: RequestContext;
  /** The call's place in its batch, whose calls all have the same headers; 0 for a call on its own. */
  readonly position: number;
  /** Over HTTP, the api's own path as this caller reaches it, such as `/shop/api`. */
  readonly endpoint: string | undefined;
  /** Aborts `context.signal`. */
  abort(reason: unknown): void;
}

/** A call that has ended. Every value comes from the api's own lists or its authenticator, never from raw input. */
export interface CallRecord {
  readonly id: string;
  readonly transport: Transport;
  /** The message's newest name, if it was found. */
  readonly message: string | undefined;
  readonly version: string | undefined;
  readonly caller: Caller | undefined;
  readonly status: number;
  /** The problem's code, for a refusal. */
  readonly code: string | undefined;
  readonly milliseconds: number;
}

/** What a path of a plugin's own is answered with. With `version`, the answer has that version's headers. */
export interface ServedReply extends Reply {
  readonly version?: string;
}

/** A request to change protocol at the api's own path. */
export interface Handshake {
  /** Who is calling, and the versions that they name. Throws a `Problem` for a broken URL. */
  greeting(): Greeting;
  /** The headers of an answer in this version. */
  headersFor(version: string): Readonly<Record<string, string>>;
  /** Answers as HTTP would for this error, and ends the connection. */
  refuse(error: unknown): void;
}

/** What a plugin can add. Adding anything after `createApi` has returned is an error. */
export interface PluginHost {
  readonly container: Container;
  readonly logger: Logger;
  /** Oldest first. */
  readonly versions: readonly Version[];
  /** The exact version for a call that names none; `undefined` if one is required. */
  readonly defaultVersion: string | undefined;
  readonly hooks: {
    /** Runs once caller and version are known, before the payload is read. */
    readonly beforeRequest: HookRepository<[context: RequestContext]>;
    readonly beforeHandle: HookRepository<[message: object, context: RequestContext]>;
    readonly afterHandle: HookRepository<[answer: unknown, message: object, context: RequestContext]>;
    readonly onError: HookRepository<[error: unknown, context: RequestContext]>;
  };

  /** Adds classes marked with `@Handles`. */
  handle(...handlers: AnyClass[]): void;
  /** Adds another route to a message, such as `'GET /path'`. */
  route(message: MessageClass, route: string): void;
  /** Adds Express middleware, which may take a request over. */
  use(handler: RequestHandler): void;
  /**
   * Answers `GET` at a path that is no message's, at no cost to other requests. Without a slash at its start, the path
   * is below the api's own. `values` are those of its `{parameters}`, in order.
   */
  serve(path: string, answer: (greeting: Greeting, values: readonly string[]) => Awaitable<ServedReply>): void;
  /** Offers upgrade requests to `listener`, which returns whether it took the socket. Only the api's path has a `handshake`. */
  upgrade(listener: (request: IncomingMessage, socket: Duplex, head: Buffer, handshake?: Handshake) => boolean): void;
  /** Says who is calling: `undefined` for no credentials, a thrown `Problem` for wrong ones. */
  authenticate(authenticator: (context: RequestContext) => Awaitable<Caller | undefined>, options?: Credentials): void;
  /** Told of each caller's call and the exact version that it named, if any. Its answer serves a call that named none. */
  pin(pinOf: (caller: Caller, named: string | undefined) => Awaitable<string | undefined>): void;
  /** May refuse a call from outside before its payload is read. It is no hook, so `@IgnoreHooks` cannot skip it. */
  guard(guard: (context: RequestContext, address: string | undefined) => Awaitable<void>): void;
  intercept(interceptor: Interceptor): void;
  /** Wraps a valid call's hooks, handler and conversion down; nested calls are inside it. The first added is outermost. */
  wrap(wrapper: (exchange: Exchange, next: () => Awaitable<Reply>) => Awaitable<Reply>): void;
  /** Told of every call that ends, nested ones aside. */
  observe(observer: (record: CallRecord) => void): void;
  /** Adds a member to the body of `GET /api`. */
  advertise(name: string, value: unknown): void;

  /** The pipeline itself, for a plugin that is a transport. Calls can be run from `afterStart` on. */
  readonly dispatcher: Pick<Dispatcher, 'start' | 'run' | 'identify' | 'choose' | 'refuse' | 'newId' | 'limits'>;
  /** As `api.send`. */
  send<M extends MessageClass>(message: M, payload: Payload<M>, options?: SendOptions): Promise<Answer<M>>;
  /** As `api.render`. */
  render<T extends object>(model: Class<T>, value: Data<T>, version: string): unknown;
  /** Validates a payload as `send` does, and gives it as a caller of the newest version would put it on the wire. */
  toWire<M extends MessageClass>(message: M, payload: Payload<M>): Promise<WireMessage>;
}

/** A message as plain JSON data, which `dispatcher.run` can take later or elsewhere. */
export interface WireMessage {
  readonly message: string;
  readonly version: string;
  readonly payload: unknown;
}

/** How callers send their credentials, for OpenAPI and the docs page. */
export interface Credentials {
  /** Headers that together hold the credentials. */
  readonly headers?: readonly string[];
  /** The scheme of the `Authorization` header. */
  readonly scheme?: 'bearer' | 'basic';
}
