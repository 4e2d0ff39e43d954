import { modelsOf, type Side } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';
import type { History } from '../../versions/history.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { Timeline } from '../../versions/timeline.js';
import type { Anchor } from './frozen-version.js';
import { fromJson, type Json } from './json.js';
import { namesake, type LiveMessage } from './live-messages.js';
import { observe } from './observe.js';

/** One model's way across one version's changes. Later versions do not come into it, so it stays as it was frozen. */
export class Conversion {
  readonly from: DatedShape;
  readonly to: DatedShape;

  constructor(
    private readonly history: History,
    timeline: Timeline,
    [before, version]: readonly [string, string],
    readonly side: Side,
    readonly direction: 'up' | 'down',
  ) {
    const at = (name: string): DatedShape => history.models.shapes.at(timeline, history.stateOf(name));
    const [older, newer] = [at(before), at(version)];
    [this.from, this.to] = direction === 'up' ? [older, newer] : [newer, older];
  }

  run(given: Json, expected?: Json): Json {
    return observe(() => {
      const data = fromJson(given);
      const mode = { side: this.side, input: 'data', output: 'data' } as const;
      return isValues(data) && this.history.models.converterOf(this.from, this.to, mode)(data);
    }, expected);
  }
}

/** The model that an anchor leads to, among the messages of the anchor's version. */
export function modelAt(anchor: Anchor, messages: readonly LiveMessage[]): DatedShape | undefined {
  let shape = namesake(messages, { name: anchor.message, onlyFor: anchor.onlyFor })?.[anchor.side];
  for (const [name, tag] of anchor.path) {
    const type = shape?.fields.find((field) => field.name === name)?.type;
    shape = type?.kind === 'union' ? type.branches.find((one) => one.tag === tag)?.model : type && modelsOf(type)[0];
  }
  return shape;
}
