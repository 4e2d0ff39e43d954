import type { AnyClass } from '../shapes/class.js';
import type { Answer, MessageClass, Payload } from '../shapes/message.js';
import type { Behaviour } from '../versions/behaviour.js';
import type { Token } from './token.js';

/** Who is calling. */
export interface Caller {
  readonly id: string;
  readonly tenant?: string;
}

/** How a call came in. */
export type Transport = 'http' | 'json-rpc' | 'socket' | 'queue' | 'in-process';

/** Everything about the call in hand, the same on every transport. Injectable at any depth. */
export abstract class RequestContext {
  /** The id that the caller gets as `Request-Id` and that log lines carry. */
  abstract readonly id: string;
  /** The caller's exact version. An authenticator runs before it is chosen, and sees the empty string. */
  abstract readonly version: string;
  /** The message's name in the newest version. */
  abstract readonly message: string;
  abstract readonly transport: Transport;
  /** The path and query that were asked for, if the transport has them. */
  abstract readonly url: string | undefined;
  abstract readonly caller: Caller | undefined;
  /** Whatever hooks, services and handlers want to pass each other during this request. */
  abstract readonly items: Map<unknown, unknown>;
  /** Aborts when the caller goes away or time runs out. */
  abstract readonly signal: AbortSignal;

  /** A request header, by its name in any letter case. */
  abstract header(name: string): string | undefined;
  /** Whether the caller's version has this behaviour. */
  abstract has(behaviour: Behaviour): boolean;
  /** Supplies a service for this request alone. */
  abstract provide<T>(token: Token<T> | AnyClass<T>, value: T): void;
  /** The service of this request, for hooks and interceptors, which have no constructor to ask in. */
  abstract resolve<T>(token: Token<T> | AnyClass<T>, key?: string): T;
  /** Runs another message with the newest DTOs, keeping the caller, the items and the caller's version. */
  abstract send<M extends MessageClass>(message: M, payload: Payload<M>): Promise<Answer<M>>;
}
