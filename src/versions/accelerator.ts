import type { Shape, Values } from '../shapes/shape.js';
import type { PlanCompiler } from './conversion/converters.js';

/** Gives a valid payload's data. `undefined`, or a throw, leaves the payload to the full reader. */
export type QuickReader = (payload: Values, rejectsUnknown: boolean) => Values | undefined;

/**
 * A faster way through the common case, which servers use and browsers do not. It never has the last word on a failure:
 * the readers and converters made of closures then do the work again, and say what is wrong.
 */
export interface Accelerator {
  readerOf(shape: Shape): QuickReader | undefined;
  readonly compilePlan: PlanCompiler;
}
