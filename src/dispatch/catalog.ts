import { declarationOf, type MessageClass } from '../shapes/message.js';
import type { Route } from '../shapes/route.js';
import type { History } from '../versions/history.js';
import type { ExtraRoute } from './extra-routes.js';
import type { Layer } from './layer.js';

/** A name or route by which some versions reach a message. */
export interface Entrance {
  readonly message: MessageClass;
  /** The message's newest name. */
  readonly newestName: string;
  readonly anonymous: boolean;
  /** The name as it is spelt, or the route as it is written. */
  readonly label: string;
  readonly parameters: readonly string[];
  readonly versions: Set<string>;
  /** For an extra route, the layer that added it. */
  readonly layer: Layer | undefined;
}

const none: readonly Entrance[] = [];

/** Every name and route of every version and tenant. */
export class Catalog {
  /** By name in lower case. */
  readonly byName = new Map<string, Entrance[]>();
  /** Routes that differ only in their parameters' names share one key. */
  readonly byRoute = new Map<Route, Entrance[]>();
  readonly #asSpelt = new Map<string, Entrance[]>();
  readonly #routes = new Map<string, Route>();

  constructor(messages: Iterable<MessageClass>, extraRoutes: readonly ExtraRoute[], history: History) {
    for (const message of messages) {
      for (const [version, { name, route }] of history.exposures(message)) {
        const entrances = listAt(this.byName, name.toLowerCase());
        this.#asSpelt.set(name, entrances);
        entranceIn(entrances, message, name, [], undefined).versions.add(version);
        if (route !== undefined) this.#addRoute(message, route, version, undefined);
      }
    }
    for (const { message, routes, layer } of extraRoutes) {
      for (const [version, route] of routes) this.#addRoute(message, route, version, layer);
    }
  }

  named(name: string): readonly Entrance[] {
    return this.#asSpelt.get(name) ?? this.byName.get(name.toLowerCase()) ?? none;
  }

  routed(route: Route): readonly Entrance[] {
    return this.byRoute.get(route) ?? none;
  }

  #addRoute(message: MessageClass, route: Route, version: string, layer: Layer | undefined): void {
    const pattern = patternOf(route);
    const key = this.#routes.get(pattern) ?? route;
    this.#routes.set(pattern, key);
    const label = `${route.method} ${route.path}`;
    entranceIn(listAt(this.byRoute, key), message, label, route.parameters, layer).versions.add(version);
  }
}

/** A route without its parameters' names. */
export function patternOf({ method, path }: Route): string {
  return `${method} ${path.replace(/\{[^}]*\}/g, '{}')}`;
}

/** Whether a caller who sees these layers may know of the entrance. */
export function isVisible({ message, layer }: Entrance, layers: readonly Layer[]): boolean {
  if (layer !== undefined && !layers.includes(layer)) return false;
  for (const { handlers } of layers) if (handlers.has(message)) return true;
  return false;
}

function entranceIn(
  entrances: Entrance[],
  message: MessageClass,
  label: string,
  parameters: readonly string[],
  layer: Layer | undefined,
): Entrance {
  const known = entrances.find((other) => other.message === message && other.label === label && other.layer === layer);
  if (known !== undefined) return known;
  const { name = message.name, anonymous = false } = declarationOf(message) ?? {};
  const entrance = { message, newestName: name, anonymous, label, parameters, versions: new Set<string>(), layer };
  entrances.push(entrance);
  return entrance;
}

function listAt<Key>(lists: Map<Key, Entrance[]>, key: Key): Entrance[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
