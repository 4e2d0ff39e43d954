import type { Caller, Transport } from '../container/request-context.js';
import type { Problem } from '../shapes/problem.js';
import type { Route } from '../shapes/route.js';
import type { Input } from '../versions/edition.js';

/** A declared route that fits a URL, with the decoded values of its parameter segments in order. */
export interface RouteMatch {
  readonly route: Route;
  readonly values: readonly string[];
}

/** What a transport hands to the pipeline. */
export interface Call {
  readonly transport: Transport;
  /** A message's name in any letter case, or every route that fits the path, most specific first, of any method. */
  readonly target: string | { readonly method: string; readonly matches: readonly RouteMatch[] };
  /** Every value that names a version, from all sources, as sent. A value may be a comma list. */
  readonly versions: readonly string[];
  /**
   * Reads the payload, or throws a `Problem`. The pipeline asks at most once, after the caller, the version, the guards
   * and the `beforeRequest` hooks. For a route it adds `path` itself, as parameter names differ between versions.
   */
  input(): Input | Promise<Input>;
  /** `name` is in lower case. */
  header(name: string): string | undefined;
  readonly url?: string;
  /** Over HTTP, the api's own path as this caller reaches it, such as `/shop/api`. */
  readonly endpoint?: string;
  /** The peer's network address, where there is one. */
  readonly address?: string;
  /** The request's id; one is made if there is none. */
  readonly id?: string;
  /** The call's place in its batch, from 0. */
  readonly position?: number;
  /** Asked for only when someone reads `context.signal`, as making one costs time. */
  signal?(): AbortSignal;
  /** What `context.items` starts with. */
  readonly items?: Iterable<readonly [unknown, unknown]>;
  /** Present if the transport has authenticated already, or the caller is trusted: the authenticator does not run. */
  readonly trusted?: {
    readonly caller: Caller | undefined;
    /** The exact version in which the call was accepted earlier. It is served even if retired, and pins nobody. */
    readonly version?: string;
  };
}

/** A success, in the caller's version. */
export interface Reply {
  readonly status: number;
  /** Plain JSON data; `undefined` for no body. */
  readonly body: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

/** How a call ended. A refusal has `problem`, its rendering as `body`, and its headers as `headers`. */
export interface Outcome extends Reply {
  readonly id: string;
  /** The exact version, if one was chosen. */
  readonly version: string | undefined;
  readonly problem?: Problem;
}
