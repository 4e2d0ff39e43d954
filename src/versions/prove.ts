import { didYouMean } from '../shapes/closest.js';
import { declaredModel } from '../shapes/declared-model.js';
import type { MessageClass } from '../shapes/message.js';
import { fieldsOf, isNested } from '../shapes/shape.js';
import { branchFaults } from './branch-faults.js';
import { GapFinder } from './conversion/gap-finder.js';
import type { History } from './history.js';
import { legsBetween } from './legs.js';
import { reaches } from './reach.js';
import type { DatedShape } from './shape-table.js';
import { stepFault, type Step } from './step.js';
import type { Timeline } from './timeline.js';
import { valueFaults } from './value-faults.js';
import { isAboutExposure } from './verb.js';

/** A message, the class that one of its handlers names, and the versions that this handler serves. */
export interface Served {
  readonly message: MessageClass;
  readonly handled: MessageClass;
  readonly versions: readonly string[];
}

/** Proves the chain of versions whole for a server of these messages, and lists all that is not. */
export function prove(history: History, served: readonly Served[]): string[] {
  const classes = [...new Set(served.flatMap(({ message, handled }) => [message, handled]))];
  const unsound = new Map(classes.map((message) => [message, returnsFaults(history, message)]));
  const sound = served.filter(({ message, handled }) => !unsound.get(message)?.length && !unsound.get(handled)?.length);
  const messages = [...new Set(served.map(({ message }) => message))];
  const faults = [
    ...history.faults,
    ...[...unsound.values()].flat(),
    ...messages.flatMap((message) => [...history.exposuresOf(message).faults, ...routeFaults(history, message)]),
    ...modelFaults(history, classes),
    ...unreached(history, messages),
    ...conversionFaults(history, sound),
    ...branchFaults(sound.flatMap((one) => shapesSeen(history, one))),
  ];
  return [...new Set(faults)];
}

function returnsFaults(history: History, message: MessageClass): string[] {
  const fault = (text: string): string[] => [`${message.name}.returns:\n  ${text}`];
  if ('returns' in message && typeof message.returns !== 'function') {
    return fault(
      Array.isArray(message.returns)
        ? 'It is a list, but must be one class. Put the list in a model.'
        : 'It is no class. If it is undefined, two files probably import each other: move one class to the other file.',
    );
  }
  const newest = history.describedBy(message)?.message;
  if (newest === undefined) return [];
  const returns = message.returns && history.models.shapes.timelines.newestOf(message.returns);
  if (returns === newest.returns) return [];
  return newest.returns === undefined
    ? fault(`${newest.name} has no answer, so its older DTO cannot have one. Remove "returns".`)
    : fault(`A .was() class with a handler repeats it: write "static readonly returns = ${newest.returns.name}".`);
}

function routeFaults(history: History, message: MessageClass): string[] {
  const faults = new Map<string, string>();
  for (const [version, { route }] of history.exposures(message)) {
    if (route === undefined || route.parameters.length === 0) continue;
    const timeline = history.models.shapes.timelines.of(message);
    const fields = fieldsOf({ fields: timeline.fieldsAt(history.stateOf(version)) }, 'request');
    for (const name of route.parameters) {
      const field = fields.find((one) => one.name === name);
      if (faults.has(name) || (field !== undefined && !isNested(field.type))) continue;
      const names = fields.map((one) => one.name);
      const text = field
        ? `"${name}" is a model, which a path cannot hold.`
        : `${message.name} has no field "${name}" in ${version}.${didYouMean(name, names)}`;
      const remedy = 'Correct the route, or state the older one with .wasExposedAs().';
      faults.set(name, `Version ${version}, route '${route.method} ${route.path}':\n  ${text} ${remedy}`);
    }
  }
  return [...faults.values()];
}

function timelinesOf(history: History, message: MessageClass): Timeline[] {
  const { timelines } = history.models.shapes;
  const roots = typeof message.returns === 'function' ? [message, message.returns] : [message];
  return roots.flatMap((root) => [...timelines.reachableFrom(timelines.of(root))]);
}

function modelFaults(history: History, messages: readonly MessageClass[]): string[] {
  const { shapes } = history.models;
  // A base class is in no message itself, but a change to it must still name its fields.
  const named = history.steps.flatMap(({ models, verb }) => ('old' in verb ? [...models, verb.old] : models));
  const all = [
    ...messages.flatMap((one) => timelinesOf(history, one)),
    ...named.map((one) => shapes.timelines.of(one)),
  ];
  return [...new Set(all)].flatMap((timeline) => [
    ...declaredModel(timeline.model).faults,
    ...timeline.faults,
    ...timeline.transitions.flatMap((transition) => valueFaults(shapes, transition)),
  ]);
}

function unreached(history: History, messages: readonly MessageClass[]): string[] {
  const left = new Set<Step>(history.steps);
  const strike = (step: Step, message: MessageClass): void => {
    if (left.has(step) && reaches(history, step, message)) left.delete(step);
  };
  for (const message of messages) {
    const changed = timelinesOf(history, message).flatMap(({ transitions }) => transitions.map(({ step }) => step));
    for (const step of [...history.exposuresOf(message).steps, ...changed]) strike(step, message);
  }
  // What is left may be a step that meets a model but does not fit it, which is reported as that.
  for (const step of left) for (const message of messages) strike(step, message);
  return [...left].map((step) => {
    const names = step.models.map((model) => model.name).join(' or ');
    const remedy = isAboutExposure(step.verb)
      ? `This verb needs a @Message class with a handler; even a withdrawn one keeps its handler. Add one for ${names}.`
      : `No request or response in ${step.version} holds ${names}. Add the message's handler, or remove the change.`;
    return stepFault(step, `It reaches no message. ${remedy}`);
  });
}

function shapesSeen(history: History, { message, versions }: Served): DatedShape[] {
  const models = message.returns === undefined ? [message] : [message, message.returns];
  return versions.flatMap((version) => models.map((model) => history.shape(model, version)));
}

function conversionFaults(history: History, served: readonly Served[]): string[] {
  const { shapes } = history.models;
  const finder = new GapFinder(shapes);
  for (const { message, handled, versions } of served) {
    for (const version of versions) {
      const exposure = history.exposures(message).get(version);
      if (exposure === undefined) continue;
      for (const [from, to] of legsBetween(shapes, history.shape(message, version), handled, 'request')) {
        finder.search(from, to, 'request');
      }
      if (message.returns === undefined || handled.returns === undefined || exposure.status === 204) continue;
      for (const [from, to] of legsBetween(
        shapes,
        history.shape(message.returns, version),
        handled.returns,
        'response',
      )) {
        finder.search(from, to, 'response');
      }
    }
  }
  return [...finder.faults];
}
