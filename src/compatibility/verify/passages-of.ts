import type { ApiDescription } from '../../dispatch/api-description.js';
import type { Class } from '../../shapes/class.js';
import { entryOf } from '../../shapes/entry-of.js';
import type { Side } from '../../shapes/shape.js';
import { legsBetween, type Leg } from '../../versions/legs.js';
import { dated } from '../../versions/models.js';
import type { DatedShape } from '../../versions/shape-table.js';

/** A message in one version. */
export interface Use {
  readonly message: string;
  readonly version: string;
}

/** The way from one shape to another, with every message and version whose payloads take it. */
export interface Passage {
  readonly side: Side;
  readonly legs: readonly Leg[];
  readonly uses: Use[];
}

/** One side's passages by the shape that they start from, so that each is tried once and they share their samples. */
export function passagesOf({ history, messages }: ApiDescription, side: Side): Map<DatedShape, Passage[]> {
  const passages = new Map<DatedShape, Passage[]>();
  for (const { message, handled } of messages) {
    for (const [version, named] of handled) {
      const edition = history.edition(message, version);
      const callers = side === 'request' ? edition?.request : edition?.response;
      const model: Class | undefined = side === 'request' ? named : (named.returns ?? message.returns);
      if (edition === undefined || callers === undefined || model === undefined) continue;
      const legs = legsBetween(history.models.shapes, dated(callers), model, side);
      const [source] = legs.flat();
      if (source === undefined) continue;
      const known = entryOf(passages, source, (): Passage[] => []);
      let passage = known.find((other) => other.legs.at(-1)?.[1] === legs.at(-1)?.[1]);
      if (passage === undefined) known.push((passage = { side, legs, uses: [] }));
      passage.uses.push({ message: edition.name, version });
    }
  }
  return passages;
}
