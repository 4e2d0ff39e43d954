import { RequestContext, type Caller, type Transport } from '../container/request-context.js';
import type { Scope } from '../container/scope.js';
import type { ServiceToken } from '../container/token.js';
import { declarationOf, type Answer, type MessageClass, type Payload } from '../shapes/message.js';
import type { Behaviour } from '../versions/behaviour.js';
import type { Flight } from './flight.js';
import { sendNested } from './send-nested.js';

/** What authors see of a call, or of a call nested in it. */
export class CallContext extends RequestContext {
  readonly #flight: Flight;
  readonly #nested: MessageClass | undefined;
  readonly #depth: number;

  constructor(flight: Flight, nested?: MessageClass, depth = 0) {
    super();
    this.#flight = flight;
    this.#nested = nested;
    this.#depth = depth;
  }

  get id(): string {
    return this.#flight.id;
  }

  get version(): string {
    return this.#flight.version;
  }

  get message(): string {
    return this.#nested === undefined ? this.#flight.messageName : (declarationOf(this.#nested)?.name ?? '');
  }

  get transport(): Transport {
    return this.#flight.call.transport;
  }

  get url(): string | undefined {
    return this.#flight.call.url;
  }

  get caller(): Caller | undefined {
    return this.#flight.caller;
  }

  get items(): Map<unknown, unknown> {
    return this.#flight.items;
  }

  get signal(): AbortSignal {
    return this.#flight.signal;
  }

  get #scope(): Scope {
    return this.#nested === undefined ? this.#flight.scope : this.#flight.scopeFor(this);
  }

  header(name: string): string | undefined {
    return this.#flight.call.header(name.toLowerCase());
  }

  has(behaviour: Behaviour): boolean {
    const { runtime, version } = this.#flight;
    if (version === '') throw new Error('context.has() was asked before a version was chosen. Ask in a later step.');
    return runtime.history.has(behaviour, version);
  }

  provide<T>(token: ServiceToken<T>, value: T): void {
    this.#scope.provide(token, value);
  }

  resolve<T>(token: ServiceToken<T>, key?: string): T {
    return this.#scope.resolve(token, key);
  }

  send<M extends MessageClass>(message: M, payload: Payload<M>): Promise<Answer<M>> {
    const depth = this.#depth + 1;
    const context = new CallContext(this.#flight, message, depth);
    // The answer is made an instance of the message's `returns`.
    return sendNested(this.#flight, { message, payload, context, depth }) as Promise<Answer<M>>;
  }
}
