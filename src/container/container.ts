import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import { nameOf } from './chain.js';
import { findFaults } from './find-faults.js';
import type { MayBeProvided } from './may-be-provided.js';
import { Planner } from './planner.js';
import { readRegistration } from './read-registration.js';
import type { Implementation, Lifetime, Registration, RegistrationOptions } from './registration.js';
import { Registry } from './registry.js';
import type { RequestContext } from './request-context.js';
import { requireToken } from './require-token.js';
import { Scope } from './scope.js';
import type { ServiceToken } from './token.js';

/** Knows how services are made and how long they live, and wires constructors to any depth. */
export class Container {
  #planner = new Planner(new Registry(undefined), undefined);
  #sealedBecause: string | undefined;

  /** Every token and key that can be seen from here, the parent's first. */
  get registrations(): { token: ServiceToken; key: string | undefined; lifetime: Lifetime }[] {
    return this.#planner.registry.all().map(({ token, key, lifetime }) => ({ token, key, lifetime }));
  }

  /** Says where a service comes from. It replaces an earlier registration of the same token and key. */
  register<T>(token: ServiceToken<T>, registration: Registration<NoInfer<T>>): this;
  /** Registers a class as itself. */
  register(token: Implementation, options?: RegistrationOptions): this;
  register(token: ServiceToken, registration: unknown = {}): this {
    this.#requireChangeable(token, 'register');
    this.#planner.registry.add(readRegistration(token, registration));
    return this;
  }

  /** Whoever asks for the token without a key gets the registration whose key `choose` returns for the request. */
  select(token: ServiceToken, choose: (context: RequestContext) => string): this {
    this.#requireChangeable(token, 'select');
    if (typeof choose !== 'function') {
      throw new ProjectError([
        `container.select(${nameOf(token)}):\n  The second argument must be a function from the context to a key.`,
      ]);
    }
    this.#planner.registry.add({ token, key: undefined, lifetime: 'scoped', source: { kind: 'selected', choose } });
    return this;
  }

  /** A service that needs nothing of a request. A transient one is yours to dispose of. */
  resolve<T>(token: ServiceToken<T>, key?: string): T {
    return this.#planner.lasting.resolve(token, key);
  }

  /** A container that falls back to this one. What is registered there is not seen here. */
  child(): Container {
    const child = new Container();
    child.#planner = new Planner(new Registry(this.#planner.registry), this.#planner);
    return child;
  }

  /** Opens a scope. The context is what `RequestContext` injects and what `select` chooses by. */
  scope(context?: RequestContext): Scope {
    return new Scope(this.#planner, context, false);
  }

  /** Disposes of the singletons registered here, and of what was made for them, last made first. */
  async dispose(): Promise<void> {
    await this.#planner.lasting.dispose();
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /**
   * A child with what was registered in each of these containers themselves, later ones winning.
   * @internal
   */
  childWith(parts: readonly Container[]): Container {
    const child = this.child();
    for (const part of parts) {
      for (const service of part.#planner.registry.own()) {
        const { token, key, lifetime, source } = service;
        // A singleton stays with the container that first had it: that is the one its plugin started, and will stop.
        const borrowed = { kind: 'factory', factory: () => part.resolve(token, key) } as const;
        const isKept = lifetime === 'singleton' && source.kind !== 'value';
        child.#planner.registry.add({ ...service, source: isKept ? borrowed : source });
      }
    }
    return child;
  }

  /**
   * What would go wrong in making any registration that is seen from here.
   * @internal
   */
  faults({ mayBeProvided = false }: { readonly mayBeProvided?: MayBeProvided } = {}): string[] {
    const { registry } = this.#planner;
    return findFaults(registry, registry.all(), mayBeProvided);
  }

  /**
   * Refuses all later changes, giving this reason.
   * @internal
   */
  seal(reason: string): void {
    this.#sealedBecause = reason;
  }

  /**
   * `scope.resolve(token, key)` without the look-up. A faulty service throws when it is called, not now.
   * @internal
   */
  resolver<T>(token: ServiceToken<T>, key?: string): (scope: Scope) => T {
    const planner = this.#planner;
    let revision = planner.registry.revision;
    let plan = planner.plan(token, key);
    return (scope) => {
      scope.requireOpen(token);
      if (revision !== planner.registry.revision) {
        revision = planner.registry.revision;
        plan = planner.plan(token, key);
      }
      // `register` and `provide` accept only a T for this token.
      return plan(scope) as T;
    };
  }

  /**
   * Makes a class, registered or not, for an owner that outlives requests. Unless `shared`, the owner disposes of it.
   * @internal
   */
  makeLasting(use: AnyClass): { instance: unknown; shared: boolean } {
    return this.#planner.makeLasting(use);
  }

  /**
   * What would go wrong in `makeLasting` of these classes.
   * @internal
   */
  lastingFaults(classes: readonly AnyClass[]): string[] {
    const { registry } = this.#planner;
    return findFaults(
      registry,
      classes.map((use) => registry.asLasting(use)),
      false,
    );
  }

  #requireChangeable(token: ServiceToken, method: string): void {
    requireToken(token, `container.${method}`);
    if (this.#sealedBecause === undefined) return;
    throw new ProjectError([
      `container.${method}(${nameOf(token)}):\n  The container is sealed. ${this.#sealedBecause}`,
    ]);
  }
}
