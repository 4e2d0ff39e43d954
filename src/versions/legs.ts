import type { Class } from '../shapes/class.js';
import type { Side } from '../shapes/shape.js';
import type { DatedShape, ShapeTable } from './shape-table.js';

/** One conversion on the way between a caller and a handler. */
export type Leg = readonly [from: DatedShape, to: DatedShape];

/**
 * The way between a caller's shape and the class that a handler names. To a `.was()` class it has two legs: along the
 * model as far as that change, then along the old class, whose nested models go on to their own newest form.
 */
export function legsBetween(shapes: ShapeTable, callers: DatedShape, handled: Class, side: Side): Leg[] {
  const step = handled === callers.model ? undefined : shapes.timelines.successionOf(handled)?.step;
  const legs: Leg[] =
    step === undefined
      ? [[callers, shapes.of(handled)]]
      : [
          [callers, shapes.at(callers.timeline, step.index - 1)],
          [shapes.of(handled, step.index - 1), shapes.of(handled)],
        ];
  return side === 'request' ? legs : legs.reverse().map(([from, to]) => [to, from]);
}
