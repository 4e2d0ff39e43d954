import type { Caller } from '../container/request-context.js';
import type { Route } from '../shapes/route.js';
import type { Version } from '../versions/version.js';
import type { Call, Outcome } from './call.js';
import type { Limits } from './limits.js';
import type { Logger } from './logger.js';

/** A call as far as it says who is calling, and in which version. */
export type Greeting = Omit<Call, 'target' | 'input'>;

/** The body of `GET /api`. Plugins add members with `host.advertise`. */
export interface Discovery {
  readonly title: string;
  readonly versions: readonly Pick<Version, 'version' | 'released' | 'deprecated' | 'sunset' | 'link'>[];
  /** Each name that a message has had, with the versions that know it by that name. */
  readonly messages: readonly { readonly name: string; readonly versions: readonly string[] }[];
  readonly [advertised: string]: unknown;
}

/** The pipeline, as transports see it. */
export interface Dispatcher {
  readonly versions: readonly Version[];
  /** Every declared route of every version and tenant. `RouteMatch` hands these very objects back. */
  readonly routes: readonly Route[];
  readonly limits: Limits;
  readonly logger: Logger;

  /** Starts the plugins, once. `run`, `identify` and `choose` wait for it themselves. */
  start(): Promise<void>;
  /** Takes one call through the pipeline. Never throws or rejects, and gives a promise only if a step did. */
  run(call: Call): Outcome | Promise<Outcome>;
  /** Runs the authenticator alone; rejects with its `Problem`. No credentials give no caller. */
  identify(greeting: Greeting): Promise<{ caller: Caller | undefined; items: Map<unknown, unknown> }>;
  /** Chooses the version alone, pins included; rejects with a `Problem`. */
  choose(versions: readonly string[], caller: Caller | undefined): Promise<string>;
  discover(caller: Caller | undefined): Promise<Discovery>;
  /** The outcome for an error met outside `run`. Anything but a `Problem` is logged and becomes `internal_error`. */
  refuse(error: unknown, id?: string, version?: string): Outcome;
  newId(): string;
}
