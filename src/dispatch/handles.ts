import { markInjectable } from '../container/injectable.js';
import type { RequestContext } from '../container/request-context.js';
import type { AnyClass, Class } from '../shapes/class.js';
import type { Data, MessageClass } from '../shapes/message.js';
import { markAsOwn } from '../shapes/own-copy.js';
import type { Awaitable } from './plugin.js';

export interface HandlesOptions {
  /** A semver range, such as `'<2.0.0'`. In these versions the handler wins over the one without a range. */
  readonly versions?: string;
}

/** What `@Handles(M)` asks of a class. */
export interface Handler<M extends MessageClass> {
  // A property, not a method: TypeScript would let a method ask for more than the message has.
  readonly handle: (
    message: InstanceType<M>,
    context: RequestContext,
  ) => Awaitable<M extends { readonly returns: Class<infer R> } ? Data<R> : void>;
}

/** A handler, as the pipeline sees it. */
export interface AnyHandler {
  handle(message: object, context: RequestContext): unknown;
}

export interface Handling extends HandlesOptions {
  readonly handled: MessageClass;
}

const handlings = new WeakMap<AnyClass, readonly Handling[]>();

/** Makes a class the handler of a message, or of an older DTO that `.was()` names. Its constructor is injected. */
export function Handles<M extends MessageClass>(
  message: M,
  options: HandlesOptions = {},
): (handler: new (...dependencies: never[]) => Handler<M>) => void {
  return (handler) => {
    markAsOwn(handler);
    markInjectable(handler);
    handlings.set(handler, [...handlingsOf(handler), { ...options, handled: message }]);
  };
}

/** What `@Handles` said of this very class; a subclass does not inherit it. */
export function handlingsOf(handler: AnyClass): readonly Handling[] {
  return handlings.get(handler) ?? [];
}
