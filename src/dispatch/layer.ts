import type { Container } from '../container/container.js';
import type { Implementation } from '../container/registration.js';
import { HookRepository } from '../hooks/hook-repository.js';
import type { AnyClass } from '../shapes/class.js';
import type { MessageClass } from '../shapes/message.js';
import type { Route } from '../shapes/route.js';
import type { History } from '../versions/history.js';
import { HandlerTable } from './handler-table.js';
import type { Interceptor, PluginHost } from './plugin.js';

export type Guard = Parameters<PluginHost['guard']>[0];
export type Wrapper = Parameters<PluginHost['wrap']>[0];
export type Observer = Parameters<PluginHost['observe']>[0];

/** Whom a layer is for: one tenant, or the tenants for which one of `tenantPlugins` is chosen. */
export type Audience = { readonly tenant: string } | { readonly plugin: string };

/** All that was added for everyone, or for one audience. A caller sees a stack of layers. */
export class Layer {
  readonly handlers: HandlerTable;
  readonly hooks: PluginHost['hooks'];
  readonly routes: { readonly message: MessageClass; readonly route: Route }[] = [];
  readonly guards: Guard[] = [];
  readonly wrappers: Wrapper[] = [];
  readonly interceptors: Interceptor[] = [];
  readonly observers: Observer[] = [];
  readonly advertised = new Map<string, unknown>();
  readonly #handlerClasses = new Set<AnyClass>();

  constructor(
    readonly audience: Audience | undefined,
    readonly container: Container,
    history: History,
  ) {
    this.handlers = new HandlerTable(history);
    // Lazy, because a hook may need a service that a later plugin registers.
    const options = { lazy: true, container };
    this.hooks = Object.freeze({
      beforeRequest: new HookRepository(options),
      beforeHandle: new HookRepository(options),
      afterHandle: new HookRepository(options),
      onError: new HookRepository(options),
    });
  }

  addHandler(handler: AnyClass): void {
    if (!this.#handlerClasses.has(handler) && this.handlers.add(handler)) this.#handlerClasses.add(handler);
  }

  /** Registers each handler that the author has not registered in a way of their own, so that it is proven too. */
  registerHandlers(): void {
    const registered = new Set(
      this.container.registrations.flatMap(({ token, key }) => (key === undefined ? [token] : [])),
    );
    // @Handles takes no abstract class.
    for (const handler of this.#handlerClasses)
      if (!registered.has(handler)) this.container.register(handler as Implementation);
  }

  get repositories(): Pick<HookRepository<never>, 'size' | 'get' | 'remove' | 'seal' | 'dispose' | 'faults'>[] {
    return Object.values(this.hooks);
  }

  hookFaults(): string[] {
    return this.repositories.flatMap((hooks) => hooks.faults()).map((fault) => `${this.place}${fault}`);
  }

  /** How a fault in this layer begins. */
  get place(): string {
    if (this.audience === undefined) return '';
    return 'tenant' in this.audience ? `Tenant "${this.audience.tenant}": ` : `Plugin "${this.audience.plugin}": `;
  }
}
