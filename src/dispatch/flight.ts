import type { Caller, RequestContext } from '../container/request-context.js';
import type { Scope } from '../container/scope.js';
import type { MessageClass } from '../shapes/message.js';
import type { Problem } from '../shapes/problem.js';
import type { Edition, Input } from '../versions/edition.js';
import { CallContext } from './call-context.js';
import type { Call, Reply } from './call.js';
import type { Entrance } from './catalog.js';
import type { Binding } from './handler-table.js';
import type { Invocation } from './invocation.js';
import type { Runtime } from './runtime.js';
import type { Tenancy } from './tenancy.js';

const noCandidates: readonly Entrance[] = [];

/** One call on its way through the pipeline. Each step fills in what later ones read; the rest is made on demand. */
export class Flight implements Invocation {
  readonly id: string;
  readonly context: RequestContext;
  readonly began: number;
  /** Whether `close` is waiting for this call. */
  entered = false;
  ended = false;
  candidates = noCandidates;
  caller: Caller | undefined = undefined;
  tenancy: Tenancy;
  version = '';
  entrance: Entrance | undefined = undefined;
  edition!: Edition;
  binding!: Binding;
  input!: Input;
  request!: object;
  answer: unknown = undefined;
  /** The answer in the caller's version, which a wrapper may yet replace in `reply`. */
  encoded: unknown = undefined;
  reply!: Reply;
  /** A handler's problem, and what it became in the caller's names. */
  translation: { readonly thrown: Problem; readonly shown: Problem } | undefined = undefined;
  /** Nested calls that have not ended. */
  nestedCalls = 0;

  #items: Map<unknown, unknown> | undefined;
  #scope: Scope | undefined;
  #controller: AbortController | undefined;
  #unlink: (() => void) | undefined;

  /** `sent` is the class that was given to `api.send`. */
  constructor(
    readonly runtime: Runtime,
    readonly call: Call,
    readonly sent?: MessageClass,
  ) {
    this.id = call.id ?? runtime.newId();
    this.began = runtime.observed ? performance.now() : 0;
    this.tenancy = runtime.tenants.common;
    this.context = new CallContext(this);
  }

  /** The message's newest name, or the empty string if none was found. */
  get messageName(): string {
    if (this.entrance !== undefined) return this.entrance.newestName;
    // Until the caller's tenant and version are known, the best that can be said is what the call may mean.
    return this.version === '' ? (this.candidates[0]?.newestName ?? '') : '';
  }

  get items(): Map<unknown, unknown> {
    return (this.#items ??= new Map());
  }

  get scope(): Scope {
    if (this.ended) {
      throw new Error(`Request ${this.id} is over and its services are disposed. Await the work before answering.`);
    }
    return (this.#scope ??= this.tenancy.container.scope(this.context));
  }

  get signal(): AbortSignal {
    if (this.#controller !== undefined) return this.#controller.signal;
    const controller = (this.#controller = new AbortController());
    const outer = this.call.signal?.();
    if (outer?.aborted) controller.abort(outer.reason);
    else if (outer !== undefined && !this.ended) {
      const forward = (): void => controller.abort(outer.reason);
      outer.addEventListener('abort', forward);
      // The transport's signal may outlive many calls, as a socket's does.
      this.#unlink = () => outer.removeEventListener('abort', forward);
    }
    return controller.signal;
  }

  abort(reason: unknown): void {
    if (!this.signal.aborted) this.#controller?.abort(reason);
  }

  /** Moves the call into its tenant's container. */
  enter(tenancy: Tenancy): void {
    const before = this.#scope;
    if (before !== undefined && tenancy !== this.tenancy) {
      this.#scope = tenancy.container.scope(this.context).succeed(before);
    }
    this.tenancy = tenancy;
  }

  /** The request's scope as a nested call sees it: the same services, and its own `RequestContext`. */
  scopeFor(nested: RequestContext): Scope {
    return this.scope.viewFor(nested);
  }

  /** Never fails. */
  dispose(): Promise<void> | undefined {
    this.ended = true;
    this.#unlink?.();
    return this.#scope?.dispose()?.catch((err: unknown) => {
      this.runtime.logger.error({ requestId: this.id, err }, "A service of the request's scope failed to dispose.");
    });
  }
}
