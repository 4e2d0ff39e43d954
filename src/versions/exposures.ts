import { declarationOf, type MessageClass } from '../shapes/message.js';
import { parseRoute, routeSyntax, type Route } from '../shapes/route.js';
import { counterpartName } from './counterpart.js';
import type { Exposure } from './edition.js';
import { stepFault, type Step } from './step.js';
import type { Timeline } from './timeline.js';
import type { Timelines } from './timelines.js';
import { isAboutExposure, type FormerExposure } from './verb.js';

export interface Exposures {
  /** Only the versions that have the message, oldest first. */
  readonly byVersion: ReadonlyMap<string, Exposure>;
  /** The steps that speak of the message as a whole. */
  readonly steps: readonly Step[];
  readonly faults: readonly string[];
}

/** Derives how each version exposes a message, backwards from its `@Message`. */
export function deriveExposures(
  message: MessageClass,
  timelines: Timelines,
  states: ReadonlyMap<string, number>,
): Exposures {
  const declared = declarationOf(message);
  if (declared === undefined) {
    const fault = `${message.name}:\n  It is handled as a message, but is none. Mark it with @Message('${message.name}').`;
    return { byVersion: new Map(), steps: [], faults: [fault] };
  }
  const own = exposureFaults(declared);
  if (declared.status === 204 && message.returns) own.push('A 204 has no body. Remove "returns", or the status.');
  const faults = own.map((text) => `${message.name}, @Message:\n  ${text}`);
  const steps = timelines.steps.filter(
    ({ verb, models }) => isAboutExposure(verb) && models.some((model) => timelines.newestOf(model) === message),
  );
  const timeline = timelines.of(message);
  const pending = [...steps];
  const byVersion: [string, Exposure][] = [];
  let exists = steps.findLast(({ verb }) => verb.kind !== 'wasExposedAs')?.verb.kind !== 'withdrawn';
  let exposure: Exposure = {
    name: declared.name,
    route: declared.route === undefined ? undefined : parseRoute(declared.route),
    status: declared.status ?? (message.returns === undefined ? 204 : 200),
  };
  let routeState = timelines.steps.length;

  for (const [version, state] of [...states].reverse()) {
    for (let step = pending.at(-1); step !== undefined && step.index > state; step = pending.at(-1)) {
      pending.pop();
      const { verb } = step;
      if (verb.kind === 'wasExposedAs') {
        faults.push(...exposureFaults(verb).map((text) => stepFault(step, text)));
        const { name = exposure.name, status = exposure.status, route } = verb;
        exposure = { name, status, route: route === undefined ? exposure.route : parseRoute(route ?? '') };
        // Like the older callers who used it, the route knows the fields as the version before names them.
        if (route !== undefined) routeState = state;
      } else if (exists === (verb.kind === 'introduced')) {
        exists = !exists;
      } else {
        faults.push(stepFault(step, `${message.name} is ${verb.kind} twice in a row. Remove one of the two.`));
      }
    }
    const route = exposure.route && routeAt(exposure.route, timeline, routeState, state);
    if (route !== exposure.route) exposure = { ...exposure, route };
    routeState = state;
    if (exists) byVersion.push([version, exposure]);
  }
  return { byVersion: new Map(byVersion.reverse()), steps, faults };
}

/** A route with its parameters named as they are in another state; the same object if none was renamed. */
export function routeAt(route: Route, timeline: Timeline, from: number, to: number): Route {
  const rename = (name: string): string => counterpartName(timeline, name, from, to) ?? name;
  const parameters = route.parameters.map(rename);
  if (parameters.every((name, at) => name === route.parameters[at])) return route;
  const path = route.path.replace(/\{([^}]+)\}/g, (_, name: string) => `{${rename(name)}}`);
  return { method: route.method, path, parameters };
}

function exposureFaults({ name, route, status }: FormerExposure): string[] {
  const faults: string[] = [];
  if (name !== undefined && !/^[\p{L}_][\p{L}\p{N}_.:-]*$/u.test(name)) {
    faults.push(
      `${JSON.stringify(name)} cannot name a message. Begin with a letter, and use letters, digits and _ . : -`,
    );
  }
  if (route !== undefined && route !== null && parseRoute(route) === undefined) {
    faults.push(`${JSON.stringify(route)} is no route. ${routeSyntax}`);
  }
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 299)) {
    faults.push(`The status ${status} is no success. Use one from 200 to 299.`);
  }
  return faults;
}
