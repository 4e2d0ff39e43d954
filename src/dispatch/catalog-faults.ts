import type { History } from '../versions/history.js';
import { isVisible, patternOf, type Catalog, type Entrance } from './catalog.js';
import type { Layer } from './layer.js';
import type { Tenancy } from './tenancy.js';
import type { Tenants } from './tenants.js';

/** Names and routes that two messages claim, and versions or routes that no handler serves. */
export function catalogFaults(catalog: Catalog, tenants: Tenants, history: History): string[] {
  const byPattern = new Map<string, Entrance[]>();
  for (const [route, entrances] of catalog.byRoute) {
    const pattern = patternOf(route).toLowerCase();
    byPattern.set(pattern, [...(byPattern.get(pattern) ?? []), ...entrances]);
  }
  const { widest } = tenants;
  return [
    ...[...catalog.byName.values()].flatMap((entrances) => clashes(entrances, widest, 'name')),
    ...[...byPattern.values()].flatMap((entrances) => clashes(entrances, widest, 'route')),
    ...tenants.proven.flatMap((tenancy) => gaps(tenancy, history)),
  ];
}

function clashes(entrances: readonly Entrance[], stacks: readonly (readonly Layer[])[], kind: string): string[] {
  return entrances.flatMap((one, index) =>
    entrances.slice(index + 1).flatMap((other) => {
      if (one.message === other.message && one.parameters.join('/') === other.parameters.join('/')) return [];
      const versions = [...one.versions].filter((version) => other.versions.has(version));
      const stack = stacks.find((layers) => isVisible(one, layers) && isVisible(other, layers));
      if (versions.length === 0 || stack === undefined) return [];
      const owner = stack.find((_, top) => [one, other].every((it) => isVisible(it, stack.slice(0, top + 1))));
      const claims = `${one.message.name} ("${one.label}") and ${other.message.name} ("${other.label}")`;
      const remedy = `Change one of them; letter case${kind === 'route' ? " and parameters' names do" : ' does'} not count.`;
      return [`${owner?.place ?? ''}${claims} have the same ${kind} in ${versions.join(', ')}.\n  ${remedy}`];
    }),
  );
}

/** What the top layer of a tenancy leaves unserved. */
function gaps(tenancy: Tenancy, history: History): string[] {
  return tenancy.layers.slice(-1).flatMap(({ handlers, routes, place }) => [
    ...[...handlers.messages].flatMap((message) => {
      const bare = [...history.exposures(message).keys()].filter((version) => !tenancy.binding(message, version));
      const remedy = `Add a class marked @Handles(${message.name}), or widen a range.`;
      return bare.length === 0 ? [] : [`${place}${message.name} has no handler in ${bare.join(', ')}.\n  ${remedy}`];
    }),
    ...routes
      .filter(({ message }) => !tenancy.has(message))
      .map(
        ({ message: { name }, route: { method, path } }) =>
          `${place}route(${name}, '${method} ${path}'):\n  ${name} has no handler. Add a class marked @Handles(${name}).`,
      ),
  ]);
}
