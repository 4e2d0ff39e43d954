import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import { captiveCause, cycleCause, faultAt, holderIn, missingCause, nameOf, type Link } from './chain.js';
import { disposerOf } from './dispose-all.js';
import { parametersOf } from './parameters-of.js';
import type { Registry } from './registry.js';
import { RequestContext } from './request-context.js';
import { requireToken } from './require-token.js';
import { Scope } from './scope.js';
import type { Service } from './service.js';
import type { ServiceToken } from './token.js';

/** Gives one service. All look-ups and reflection were done when it was made, or on its first run. */
export type Plan = (scope: Scope) => unknown;

/** Turns the services that one container sees into plans, each once. */
export class Planner {
  /** Where singletons are made and kept. It has no request, so neither have they. */
  readonly lasting: Scope = new Scope(this, undefined, true);
  /** What is being made right now. Making is synchronous, so one stack serves a container and all its children. */
  readonly #making: Link[];
  /** Values and singletons, which a factory may hand on without its scope coming to own them. */
  readonly #shared: WeakSet<object>;
  readonly #parent: Planner | undefined;
  #plans = new WeakMap<ServiceToken, Map<string | undefined, Plan>>();
  #revision = 0;

  constructor(
    readonly registry: Registry,
    parent: Planner | undefined,
  ) {
    this.#parent = parent;
    this.#making = parent ? parent.#making : [];
    this.#shared = parent ? parent.#shared : new WeakSet();
  }

  plan(token: ServiceToken, key: string | undefined): Plan {
    if (this.#revision !== this.registry.revision) {
      this.#revision = this.registry.revision;
      this.#plans = new WeakMap();
    }
    return this.#plans.get(token)?.get(key) ?? this.#planAnew(token, key);
  }

  /** Makes a class for an owner that outlives requests and disposes of it, unless the container already does. */
  makeLasting(use: AnyClass): { instance: unknown; shared: boolean } {
    this.lasting.requireOpen(use);
    const service = this.registry.asLasting(use);
    if (service === this.registry.find(use, undefined)) return { instance: this.lasting.resolve(use), shared: true };
    const instance = this.#traced(service, this.#maker(service))(this.lasting);
    return { instance, shared: this.#isShared(instance) };
  }

  #planAnew(token: ServiceToken, key: string | undefined): Plan {
    requireToken(token, 'resolve');
    const service = this.registry.find(token, key);
    const own: Plan = service
      ? this.#withLifetime(service)
      : () => this.#refuse({ token, key }, missingCause({ token, key }, this.registry.keysOf(token)));
    // An unknown key may be a caller's text, and must not fill the cache.
    if (!service && key !== undefined) return own;
    const plan: Plan =
      key === undefined ? (scope) => (scope.provided?.has(token) ? scope.provided.get(token) : own(scope)) : own;
    this.#plans.set(token, (this.#plans.get(token) ?? new Map<string | undefined, Plan>()).set(key, plan));
    return plan;
  }

  #withLifetime(service: Service): Plan {
    const { source, lifetime } = service;
    if (lifetime === 'singleton' && this.#parent && this.registry.ownerOf(service) !== this.registry) {
      // Planned where it was registered, so that it never holds a child's service.
      const parent = this.#parent;
      const plan = parent.plan(service.token, service.key);
      return () => plan(parent.lasting);
    }
    if (source.kind === 'value') return this.#maker(service);
    const maker = this.#maker(service);
    const owned = source.kind === 'class' || source.kind === 'factory';
    const make =
      source.kind === 'context' ? maker : this.#traced(service, owned ? this.#owning(service, maker) : maker);
    if (lifetime === 'transient') return make;
    if (lifetime === 'singleton') {
      return () => {
        this.lasting.requireOpen(service.token);
        return once(this.lasting, service, make);
      };
    }
    return (scope) => {
      if (scope.lasting) this.#refuseOutsideScope(service);
      return owned ? once(scope, service, make) : make(scope);
    };
  }

  #maker(service: Service): Plan {
    const { token, source } = service;
    switch (source.kind) {
      case 'class':
        return this.#constructing(source.use);
      case 'factory':
        return source.factory;
      case 'value':
        this.#share(source.value);
        return () => source.value;
      case 'context':
        return (scope) =>
          scope.context ?? this.#refuse(service, 'This scope has no request. Open it with container.scope(context).');
      case 'provided':
        return () =>
          this.#refuse(
            undefined,
            `Nothing provided ${nameOf(token)} for this request. Call context.provide(${nameOf(token)}, value) before it is needed, as in a beforeRequest hook.`,
          );
      case 'selected':
        return (scope) => {
          const key: unknown = source.choose(scope.resolve(RequestContext));
          if (typeof key === 'string') return this.plan(token, key)(scope);
          const keys = this.registry.keysOf(token).join(', ');
          return this.#refuse(undefined, `The function given to select returned no string. Return one of: ${keys}.`);
        };
    }
  }

  #constructing(use: AnyClass): Plan {
    // Only a class that was registered or marked comes here, and that is the author's word that it is not abstract.
    const Made = use as unknown as new (...args: unknown[]) => unknown;
    let plans: Plan[] | undefined;
    return (scope) => {
      // Planned on the first run, so that a cycle is met while making, where the chain is known.
      plans ??= parametersOf(use).map((parameter): Plan => {
        if (parameter.kind === 'service') return this.plan(parameter.token, parameter.key);
        return parameter.kind === 'default' ? () => undefined : () => this.#refuse(undefined, parameter.cause);
      });
      return plans.length === 0 ? new Made() : new Made(...plans.map((plan) => plan(scope)));
    };
  }

  /** Leaves what was made with its scope, to be disposed of. */
  #owning({ source }: Service, make: Plan): Plan {
    return (scope) => {
      const instance = make(scope);
      if (disposerOf(instance) === undefined) return instance;
      if (source.kind === 'factory' && (this.#isShared(instance) || isHeldBy(scope, instance))) return instance;
      if (scope.lasting) {
        // What `container.resolve` hands out is the caller's: keeping each would be a leak.
        if (holderIn(this.#making) === undefined) return instance;
        this.#share(instance);
      }
      (scope.disposables ??= []).push(instance);
      return instance;
    };
  }

  #traced(service: Service, make: Plan): Plan {
    const making = this.#making;
    // A copy for this plan: meeting the same service again as another container sees it is no cycle.
    const link = { ...service };
    return (scope) => {
      if (making.includes(link)) this.#refuse(link, cycleCause);
      making.push(link);
      try {
        return make(scope);
      } finally {
        making.pop();
      }
    };
  }

  #share(value: unknown): void {
    if (isObject(value)) this.#shared.add(value);
  }

  #isShared(value: unknown): boolean {
    return isObject(value) && this.#shared.has(value);
  }

  #refuseOutsideScope(service: Service): never {
    const holder = holderIn(this.#making);
    if (holder) this.#refuse(service, captiveCause(holder, service));
    this.#refuse(
      service,
      `${nameOf(service.token)} belongs to one request, and was asked for outside any: from the container itself, or by a singleton. Use context.resolve(...) or container.scope().resolve(...).`,
    );
  }

  #refuse(last: Link | undefined, cause: string): never {
    throw new ProjectError([faultAt(last ? [...this.#making, last] : this.#making, cause)]);
  }
}

function once(scope: Scope, service: Service, make: Plan): unknown {
  const known = scope.instances?.get(service);
  if (known !== undefined || scope.instances?.has(service)) return known;
  const instance = make(scope);
  (scope.instances ??= new Map()).set(service, instance);
  return instance;
}

function isHeldBy(scope: Scope, instance: unknown): boolean {
  return scope.disposables?.includes(instance) === true || [...(scope.provided?.values() ?? [])].includes(instance);
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}
