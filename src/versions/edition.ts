import type { Class } from '../shapes/class.js';
import type { MessageClass } from '../shapes/message.js';
import type { Problem } from '../shapes/problem.js';
import type { ReadOptions } from '../shapes/reading/payload-reader.js';
import type { Route } from '../shapes/route.js';
import type { Shape } from '../shapes/shape.js';

/** How callers of some versions reach a message. */
export interface Exposure {
  readonly name: string;
  readonly route: Route | undefined;
  readonly status: number;
}

/** A payload as it arrived. Path, body and query together make it up, and win in that order. All of it is JSON. */
export interface Input {
  readonly body: unknown;
  readonly path?: Readonly<Record<string, string>>;
  readonly query?: Readonly<Record<string, readonly string[]>>;
}

export type { ReadOptions };

/**
 * A message in one version. `handled` is the class that the handler names: the message (the default), or a class that
 * `.was()` names for this version.
 */
export interface Edition extends Exposure {
  readonly message: MessageClass;
  readonly version: string;
  readonly request: Shape;
  readonly response: Shape | undefined;

  /** Validates and converts up, or throws a `Problem`. Gives a promise only if a rule did. */
  decode(input: Input, options: ReadOptions, handled?: Class): object | Promise<object>;
  /** Converts a handler's answer down to plain JSON data; `undefined` for a message without `returns`. */
  encode(answer: unknown, handled?: MessageClass): unknown;
  /** A handler's problem with its pointers in this version's names. */
  translate(problem: Problem, input: Input, handled?: Class): Problem;
}
