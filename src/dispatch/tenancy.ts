import type { Container } from '../container/container.js';
import type { MessageClass } from '../shapes/message.js';
import type { Binding } from './handler-table.js';
import type { Guard, Layer, Observer, Wrapper } from './layer.js';
import type { Interceptor, PluginHost } from './plugin.js';

type Hooks = PluginHost['hooks'];

/** The api as one tenant's callers see it: everyone's layer, then the tenant's own. */
export class Tenancy {
  readonly guards: readonly Guard[];
  readonly wrappers: readonly Wrapper[];
  readonly interceptors: readonly Interceptor[];
  readonly observers: readonly Observer[];
  readonly hooks: { readonly [Point in keyof Hooks]: readonly Hooks[Point][] };
  readonly #topFirst: readonly Layer[];

  constructor(
    readonly layers: readonly Layer[],
    readonly container: Container,
  ) {
    this.guards = layers.flatMap((layer) => layer.guards);
    this.wrappers = layers.flatMap((layer) => layer.wrappers);
    this.interceptors = layers.flatMap((layer) => layer.interceptors);
    this.observers = layers.flatMap((layer) => layer.observers);
    this.hooks = {
      beforeRequest: layers.map(({ hooks }) => hooks.beforeRequest),
      beforeHandle: layers.map(({ hooks }) => hooks.beforeHandle),
      afterHandle: layers.map(({ hooks }) => hooks.afterHandle),
      onError: layers.map(({ hooks }) => hooks.onError),
    };
    this.#topFirst = layers.toReversed();
  }

  has(message: MessageClass): boolean {
    for (const { handlers } of this.layers) if (handlers.has(message)) return true;
    return false;
  }

  /** A tenant's handler replaces everyone's in each version that it covers. */
  binding(message: MessageClass, version: string): Binding | undefined {
    for (const { handlers } of this.#topFirst) {
      const binding = handlers.get(message, version);
      if (binding !== undefined) return binding;
    }
    return undefined;
  }

  /** As `binding`, but never the handler of a `.was()` class. */
  bindingForNewestDto(message: MessageClass, version: string): Binding | undefined {
    for (const { handlers } of this.#topFirst) {
      const binding = handlers.getForNewestDto(message, version);
      if (binding !== undefined) return binding;
    }
    return undefined;
  }
}
