import { declarationOf, type MessageClass, type MessageDeclaration } from '../shapes/message.js';
import type { Awaitable } from './plugin.js';
import { limitDepth } from './exchange.js';
import type { Runtime } from './runtime.js';

// What every way of sending a message from code has in common.

export function declared(message: MessageClass): MessageDeclaration {
  const declaration = typeof message === 'function' ? declarationOf(message) : undefined;
  if (declaration !== undefined) return declaration;
  const given = typeof message === 'function' ? message.name : `A value of type ${typeof message}`;
  throw new TypeError(`${given} cannot be sent, as it is no class marked with @Message.`);
}

/** Validates a payload by the newest rules, and gives an instance of the message. */
export function accept(runtime: Runtime, message: MessageClass, payload: unknown): Awaitable<object> {
  limitDepth(payload, runtime.limits.depth);
  return runtime.history.accept(message, payload === undefined ? {} : payload, runtime.reading);
}

/** A handler's answer as an instance of the message's `returns`. */
export function instantiate({ history }: Runtime, { returns }: MessageClass, answer: unknown): object | undefined {
  return returns && history.instantiate(returns, answer);
}
