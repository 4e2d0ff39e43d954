import type { AnyClass } from '../shapes/class.js';
import { isInjectable } from './injectable.js';
import { RequestContext } from './request-context.js';
import type { Service } from './service.js';
import type { ServiceToken } from './token.js';

const context: Service = { token: RequestContext, key: undefined, lifetime: 'scoped', source: { kind: 'context' } };

/** One container's services, over those of its parent. */
export class Registry {
  readonly #own = new Map<ServiceToken, Map<string | undefined, Service>>();
  readonly #unregistered = new WeakMap<ServiceToken, Service>();
  #changes = 0;

  constructor(readonly parent: Registry | undefined) {}

  /** Grows whenever this registry or one above it changes. */
  get revision(): number {
    return this.#changes + (this.parent?.revision ?? 0);
  }

  add(service: Service): void {
    const byKey = this.#own.get(service.token) ?? new Map<string | undefined, Service>();
    this.#own.set(service.token, byKey.set(service.key, service));
    this.#changes++;
  }

  find(token: ServiceToken, key: string | undefined): Service | undefined {
    return this.#registered(token, key) ?? (key === undefined ? this.#withoutRegistration(token) : undefined);
  }

  /** A class as an owner that outlives requests has it, registered or not. A scoped one stays so, to be refused. */
  asLasting(use: AnyClass): Service {
    const found = this.find(use, undefined);
    if (found && found.lifetime !== 'transient') return found;
    return { token: use, key: undefined, lifetime: 'singleton', source: found?.source ?? { kind: 'class', use } };
  }

  /** Where the service was registered: here or above. */
  ownerOf(service: Service): Registry | undefined {
    return this.#own.get(service.token)?.get(service.key) === service ? this : this.parent?.ownerOf(service);
  }

  keysOf(token: ServiceToken): string[] {
    const own = [...(this.#own.get(token)?.keys() ?? [])].filter((key) => key !== undefined);
    return [...new Set([...(this.parent?.keysOf(token) ?? []), ...own])];
  }

  /** Every registration that is seen from here, the parent's first. */
  all(): Service[] {
    const inherited = this.parent?.all().filter(({ token, key }) => !this.#own.get(token)?.has(key)) ?? [];
    return [...inherited, ...this.own()];
  }

  /** The registrations that were made here. */
  own(): Service[] {
    return [...this.#own.values()].flatMap((byKey) => [...byKey.values()]);
  }

  #registered(token: ServiceToken, key: string | undefined): Service | undefined {
    return this.#own.get(token)?.get(key) ?? (this.parent && this.parent.#registered(token, key));
  }

  #withoutRegistration(token: ServiceToken): Service | undefined {
    if (token === RequestContext) return context;
    if (isInjectable(token) && !this.#unregistered.has(token)) {
      const source = { kind: 'class', use: token } as const;
      this.#unregistered.set(token, { token, key: undefined, lifetime: 'transient', source });
    }
    return this.#unregistered.get(token);
  }
}
