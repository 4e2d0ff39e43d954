import type { Values } from '../../shapes/shape.js';
import type { Models } from '../../versions/models.js';
import type { DatedShape, ShapeTable } from '../../versions/shape-table.js';
import type { Step } from '../../versions/step.js';
import type { Passage } from './passages-of.js';

/** A shape that a payload has on its way. */
export interface Station {
  readonly shape: DatedShape;
  /** The step that leads here from the station before. */
  readonly step: Step | undefined;
  /** Converts from the passage's start, with the converters that the server would use for that distance. */
  readonly reach: (start: Values) => Values;
}

/** A passage step by step, from its start to its end. */
export function stationsOf({ legs, side }: Passage, { shapes, converterOf }: Models): Station[] {
  const stations: Station[] = [];
  for (const [from, to] of legs) {
    const enter = stations.at(-1)?.reach ?? ((start: Values) => start);
    let previous = from;
    stations.push({ shape: from, step: undefined, reach: enter });
    for (const shape of shapesAfter(from, to, shapes)) {
      const step = shapes.timelines.steps[Math.max(previous.state, shape.state) - 1];
      const reach = (start: Values): Values =>
        converterOf(from, shape, { side, input: 'data', output: 'data' })(enter(start));
      stations.push({ shape, step: from.timeline === to.timeline ? step : undefined, reach });
      previous = shape;
    }
  }
  return stations;
}

function shapesAfter(from: DatedShape, to: DatedShape, shapes: ShapeTable): DatedShape[] {
  if (from.timeline !== to.timeline) return [to];
  const [older, newer] = from.state < to.state ? [from, to] : [to, from];
  const downward = [newer];
  for (let shape = newer; shape.state > older.state;)
    downward.push((shape = shapes.at(shape.timeline, shape.state - 1)));
  return (from === newer ? downward : downward.reverse()).slice(1);
}
