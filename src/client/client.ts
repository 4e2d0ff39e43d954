import type { Answer, MessageClass, Payload } from '../shapes/message.js';
import type { CallOptions } from './client-options.js';
import type { Settled } from './settled.js';

/** Calls an api with the newest DTOs, in the highest version that its server knows too. */
export interface Client {
  /** The version in use: the newest, until a server has refused that. */
  readonly version: string;

  /** Gives an instance of the message's `returns`, or throws a `Problem`. */
  send<M extends MessageClass>(message: M, payload: Payload<M>, options?: CallOptions): Promise<Answer<M>>;

  /** Sends calls in one request, to be run in order. Each ends by itself; it throws only if the whole batch fails. */
  batch<const Messages extends readonly MessageClass[]>(
    calls: { readonly [At in keyof Messages]: readonly [message: Messages[At], payload: Payload<Messages[At]>] },
    options?: CallOptions,
  ): Promise<{ -readonly [At in keyof Messages]: Settled<Answer<Messages[At]>> }>;
}
