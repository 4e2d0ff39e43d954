import { ProjectError } from '../shapes/project-error.js';
import { nameOf } from './chain.js';
import { disposeAll } from './dispose-all.js';
import type { Planner } from './planner.js';
import type { RequestContext } from './request-context.js';
import { requireToken } from './require-token.js';
import type { Service } from './service.js';
import type { ServiceToken } from './token.js';

/** The services of one request or other unit of work. Opened by `container.scope()`. */
export class Scope {
  // A scope is opened for every request, so each collection is made only once it is needed. Only the planner reads them.
  /** @internal */
  provided: Map<ServiceToken, unknown> | undefined = undefined;
  /** @internal */
  instances: Map<Service, unknown> | undefined = undefined;
  /** @internal */
  disposables: unknown[] | undefined = undefined;
  /** @internal */
  readonly context: RequestContext | undefined;
  /**
   * True of the one scope in which a container makes its singletons. Nothing of a request may enter it.
   * @internal
   */
  readonly lasting: boolean;

  private readonly planner: Planner;
  private disposed = false;
  private disposal: Promise<void> | undefined = undefined;

  /** @internal */
  constructor(planner: Planner, context: RequestContext | undefined, lasting: boolean) {
    this.planner = planner;
    this.context = context;
    this.lasting = lasting;
  }

  /** The service for a token, or the one under a key. */
  resolve<T>(token: ServiceToken<T>, key?: string): T {
    const plan = this.planner.plan(token, key);
    this.requireOpen(token);
    // `register` and `provide` accept only a T for this token.
    return plan(this) as T;
  }

  /** From now on this scope gives `value` for the token, at any depth. The value stays yours to dispose of. */
  provide<T>(token: ServiceToken<T>, value: NoInfer<T>): void {
    requireToken(token, 'provide');
    this.requireOpen(token);
    if (this.lasting) {
      throw new ProjectError([
        `provide(${nameOf(token)}):\n  There is no request here to provide it for. Use container.register instead.`,
      ]);
    }
    (this.provided ??= new Map()).set(token, value);
  }

  /**
   * Disposes of what this scope made, last made first, and of all of it even if some fails. Returns a promise if that
   * takes time or fails. Later calls do nothing more.
   */
  dispose(): Promise<void> | undefined {
    if (this.disposed) return this.disposal;
    this.disposed = true;
    this.provided = this.instances = undefined;
    this.disposal = this.disposables && disposeAll(this.disposables);
    return this.disposal;
  }

  /** For `await using`. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.dispose();
  }

  /**
   * This scope as a nested call sees it: the same services, and its own context. It is not disposed of itself.
   * @internal
   */
  viewFor(context: RequestContext): Scope {
    const view = new Scope(this.planner, context, false);
    view.provided = this.provided ??= new Map();
    view.instances = this.instances ??= new Map();
    view.disposables = this.disposables ??= [];
    return view;
  }

  /**
   * Takes over a scope of another container. What was provided stays, and what was made is disposed of with this scope;
   * but it is made anew, as this container may have replaced its parts.
   * @internal
   */
  succeed(earlier: Scope): this {
    this.provided = earlier.provided;
    this.disposables = earlier.disposables ??= [];
    return this;
  }

  /** @internal */
  requireOpen(token: ServiceToken): void {
    if (!this.disposed) return;
    const cause = this.lasting
      ? 'Its container has been disposed. Finish all work before closing it.'
      : 'This scope has been disposed, as its request is over. Await the work before answering, or open a scope for it.';
    throw new ProjectError([`${nameOf(token)}:\n  ${cause}`]);
  }
}
