import { didYouMean } from '../shapes/closest.js';
import type { MessageClass } from '../shapes/message.js';
import type { Route } from '../shapes/route.js';
import type { History } from '../versions/history.js';
import type { Layer } from './layer.js';

/** A route that a plugin added to a message. */
export interface ExtraRoute {
  readonly message: MessageClass;
  readonly layer: Layer;
  /** By version, with that version's names for the parameters. A version that lacks one of them lacks the route. */
  readonly routes: ReadonlyMap<string, Route>;
  readonly faults: readonly string[];
}

export function extraRoutes(layer: Layer, history: History): ExtraRoute[] {
  return layer.routes.map(({ message, route }) => {
    const routes = new Map<string, Route>();
    let faults: string[] = [];
    for (const version of history.exposures(message).keys()) {
      const spelt = history.routeIn(message, route, version);
      const fields = history.shape(message, version).fields.map(({ name }) => name);
      const place = `${layer.place}route(${message.name}, '${route.method} ${route.path}')`;
      // Those of the last version are the ones that remain.
      faults = spelt.parameters
        .filter((name) => !fields.includes(name))
        .map((name) => `${place}:\n  ${message.name} has no field "${name}".${didYouMean(name, fields)}`);
      if (faults.length === 0) routes.set(version, spelt);
    }
    return { message, layer, routes, faults };
  });
}
