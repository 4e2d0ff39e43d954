import { isThenable } from '../shapes/values.js';
import type { Awaitable } from './plugin.js';

/** One step of the pipeline. It gives a promise only if it has to wait. */
export type Step<State> = (state: State) => unknown;

/** Runs the steps in order, and stays synchronous for as long as they do. */
export function inTurn<State>(steps: readonly Step<State>[], state: State, from = 0): Awaitable<void> {
  for (let index = from; index < steps.length; index++) {
    const result = steps[index]?.(state);
    if (isThenable(result)) return resume(result, steps, state, index + 1);
  }
}

// Apart from the loop, so that the loop captures nothing and a synchronous run allocates nothing.
function resume<State>(
  pending: PromiseLike<unknown>,
  steps: readonly Step<State>[],
  state: State,
  from: number,
): Promise<void> {
  return Promise.resolve(pending).then(() => inTurn(steps, state, from));
}

/** Hands a value to `next` as soon as there is one: at once, unless it is a promise. */
export function andThen<Value, State, Result>(
  value: Value | PromiseLike<Value>,
  next: (state: State, value: Value) => Awaitable<Result>,
  state: State,
): Awaitable<Result> {
  return isThenable(value) ? Promise.resolve(value).then(next.bind(undefined, state)) : next(state, value);
}
