import type { ApiDescription } from '../../dispatch/api-description.js';
import { fieldsOf, type Side } from '../../shapes/shape.js';
import { GapFinder } from '../../versions/conversion/gap-finder.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { Timeline } from '../../versions/timeline.js';
import { Sampler } from '../samples/sampler.js';
import { Conversion } from './conversion.js';
import type { Anchor, FrozenConversion } from './frozen-version.js';
import { tagOf } from './json.js';
import { liveMessages } from './live-messages.js';
import { pickSamples } from './pick-samples.js';

export interface Recording {
  readonly conversions: readonly FrozenConversion[];
  /** The models that changed, but of which no sample could be made or converted. */
  readonly unsampled: readonly string[];
}

/** Records what each version's changes do, for the models that callers of an earlier version meet. */
export function recordConversions(description: ApiDescription, wanted: readonly string[]): Map<string, Recording> {
  const { history } = description;
  const sampler = new Sampler(history.models, { longestText: 24, longestList: 2 });
  const anchors = { request: new Map<Timeline, Anchor>(), response: new Map<Timeline, Anchor>() };
  const recordings = new Map<string, Recording>();

  function record(before: string, version: string): Recording {
    const conversions: FrozenConversion[] = [];
    const unsampled = new Set<string>();
    for (const [timeline, model] of [...anchors.request, ...anchors.response]) {
      if (!timeline.transitions.some(({ step }) => step.version === version)) continue;
      for (const direction of ['up', 'down'] as const) {
        const conversion = new Conversion(history, timeline, [before, version], model.side, direction);
        const isServers = (direction === 'up') === (model.side === 'request');
        // Only a client goes the other way, and what it alone needs may be left unstated.
        if (!isServers && !isClientsOwn(conversion, version)) continue;
        const samples = pickSamples(sampler, conversion)
          .map((given) => ({ given, made: conversion.run(given) }))
          // A crash is not promised to anyone.
          .filter(({ made }) => tagOf(made)[0] !== '$throws');
        if (samples.length > 0) conversions.push({ model, before, direction, samples });
        else if (isServers) unsampled.add(timeline.model.name);
      }
    }
    return { conversions, unsampled: [...unsampled] };
  }

  function isClientsOwn({ from, to, side, direction }: Conversion, version: string): boolean {
    const isCovered = anchors[side === 'request' ? 'response' : 'request'].has(from.timeline);
    const verbs = from.timeline.transitions.filter(({ step }) => step.version === version).map(({ step }) => step.verb);
    if (isCovered || !verbs.some((verb) => 'old' in verb && verb[direction] !== undefined)) return false;
    const finder = new GapFinder(history.models.shapes);
    finder.search(from, to, side);
    return finder.faults.size === 0;
  }

  for (const [at, { version }] of history.versions.entries()) {
    const before = history.versions[at - 1]?.version;
    if (before !== undefined && wanted.includes(version)) recordings.set(version, record(before, version));
    for (const side of ['request', 'response'] as const) {
      for (const [timeline, anchor] of anchorsIn(description, version, side)) anchors[side].set(timeline, anchor);
    }
  }
  return recordings;
}

/** The shortest way to each model of one side of a version. */
function anchorsIn(description: ApiDescription, version: string, side: Side): Map<Timeline, Anchor> {
  const found = new Map<Timeline, readonly [DatedShape, Anchor]>();
  const reach = (shape: DatedShape | undefined, anchor: Anchor): void => {
    if (shape !== undefined && !found.has(shape.timeline)) found.set(shape.timeline, [shape, anchor]);
  };
  for (const message of liveMessages(description, version)) {
    const { name, onlyFor } = message.frozen;
    reach(message[side], { version, message: name, ...(onlyFor && { onlyFor }), side, path: [] });
  }
  for (const [shape, anchor] of found.values()) {
    for (const { name, type } of fieldsOf(shape, side)) {
      if (type.kind === 'model') reach(type.model, { ...anchor, path: [...anchor.path, [name]] });
      for (const { tag, model } of type.kind === 'union' ? type.branches : []) {
        reach(model, { ...anchor, path: [...anchor.path, [name, tag]] });
      }
    }
  }
  return new Map([...found].map(([timeline, [, anchor]]) => [timeline, anchor]));
}
