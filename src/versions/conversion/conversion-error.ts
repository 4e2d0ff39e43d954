import { stepFault, type Step } from '../step.js';
import type { Gap } from './plan.js';

/** A conversion failed through no fault of the caller's. The message names the change. */
export class ConversionError extends Error {
  override readonly name: string = 'ConversionError';
  readonly step: Step | undefined;
  /** The model or field that was being converted, in the names of the conversion's input. */
  pointer = '';

  /** A `gap` is something that no change states; a `fault` is a hand-written function or a value gone wrong. */
  constructor(
    readonly kind: 'gap' | 'fault',
    gap: Gap,
    options?: ErrorOptions,
  ) {
    super(gapInWords(gap), options);
    this.step = gap.step;
  }
}

export function gapInWords({ step, text }: Gap): string {
  return step === undefined ? text : stepFault(step, text);
}
