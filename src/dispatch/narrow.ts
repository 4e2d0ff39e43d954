import { didYouMean } from '../shapes/closest.js';
import { Problem } from '../shapes/problem.js';
import type { Call, RouteMatch } from './call.js';
import { isVisible, type Catalog, type Entrance } from './catalog.js';
import type { Flight } from './flight.js';

type RouteTarget = Exclude<Call['target'], string>;

/** Every message that a call may mean, among all versions and tenants. */
export function candidatesFor(target: Call['target'], catalog: Catalog): readonly Entrance[] {
  if (typeof target === 'string') return catalog.named(target);
  return target.matches.flatMap((match) => (fits(match, target) ? catalog.routed(match.route) : []));
}

/** Narrows the candidates to the one that the caller's tenant and version have, or throws why there is none. */
export function narrow(flight: Flight): Entrance {
  for (const entrance of flight.candidates) if (isOpen(entrance, flight)) return entrance;
  const { target } = flight.call;
  throw typeof target === 'string' ? unknownName(target, flight) : unknownRoute(target, flight);
}

/** The values of a route's parameters, under the names that the entrance has for them. */
export function pathValues(entrance: Entrance, { matches }: RouteTarget, catalog: Catalog): Record<string, string> {
  const values = matches.find(({ route }) => catalog.routed(route).includes(entrance))?.values ?? [];
  return Object.fromEntries(entrance.parameters.map((name, index) => [name, values[index] ?? '']));
}

function fits({ route }: RouteMatch, { method }: RouteTarget): boolean {
  return route.method === (method === 'HEAD' ? 'GET' : method);
}

function isOpen(entrance: Entrance, { version, tenancy }: Flight): boolean {
  return entrance.versions.has(version) && isVisible(entrance, tenancy.layers);
}

function unknownName(name: string, flight: Flight): Problem {
  const shown = name.length > 100 ? `${name.slice(0, 100)}...` : name;
  const subject = `message ${JSON.stringify(shown)}`;
  const elsewhere = inOtherVersions(subject, flight);
  if (elsewhere !== undefined) return elsewhere;
  const open = [...flight.runtime.catalog.byName.values()].flat().filter((entrance) => isOpen(entrance, flight));
  const known = open.map(({ label }) => label);
  return unknownMessage(`There is no ${subject}.${didYouMean(shown, known) || ' Check the name against the docs.'}`);
}

function unknownRoute(target: RouteTarget, flight: Flight): Problem {
  const elsewhere = inOtherVersions(`${target.method} at this path`, flight);
  if (elsewhere !== undefined) return elsewhere;

  const open = target.matches.filter(({ route }) =>
    flight.runtime.catalog.routed(route).some((entrance) => isOpen(entrance, flight)),
  );
  const methods = new Set(open.flatMap(({ route }) => (route.method === 'GET' ? ['GET', 'HEAD'] : [route.method])));
  if (methods.size > 0) {
    const allow = [...methods].join(', ');
    const detail = `This path does not take ${target.method}. Use one of ${allow}.`;
    return new Problem({ status: 405, code: 'method_not_allowed', detail, headers: { Allow: allow } });
  }
  const detail = 'Nothing is served at this path. Check it against the docs.';
  return flight.candidates.length > 0
    ? unknownMessage(detail)
    : new Problem({ status: 404, code: 'not_found', detail });
}

function inOtherVersions(subject: string, { candidates, tenancy, version, runtime }: Flight): Problem | undefined {
  const visible = candidates.filter((entrance) => isVisible(entrance, tenancy.layers));
  if (visible[0] === undefined) return undefined;
  const all = runtime.history.versions.map((known) => known.version);
  const having = all.filter((other) => visible.some(({ versions }) => versions.has(other))).join(', ');
  const own = runtime.history.exposures(visible[0].message).get(version);
  const route = own?.route ? ` or ${own.route.method} ${own.route.path}` : '';
  const remedy = own ? `In ${version}, use "${own.name}"${route}.` : 'Name such a version to use it.';
  return unknownMessage(`Version ${version} has no ${subject}; it is in ${having}. ${remedy}`);
}

export function unknownMessage(detail: string): Problem {
  return new Problem({ status: 404, code: 'unknown_message', detail });
}
