import type { MessageClass } from '../shapes/message.js';
import type { Version } from '../versions/version.js';

/** A header whose value is `undefined` is not sent. */
export type HeaderValues = Headers | Readonly<Record<string, string | undefined>>;

/** What can be set for a whole client, and again for one call. */
export interface CallDefaults {
  /** How long a call may take, retries and their waits included. Default 30,000; `Infinity` for no limit. */
  readonly timeoutMs?: number;
  /** How often a call that is safe to repeat is sent again after a passing failure. Default 2. */
  readonly retries?: number;
  /** Lets an older version drop or alter values: all of them, or those at or below these pointers. `*` is any segment. */
  readonly allowLoss?: boolean | readonly string[];
}

/** The options of `createClient`. */
export interface ClientOptions extends CallDefaults {
  /** The api's endpoint, such as `https://shop.example/api`. In a browser it may be relative. */
  readonly url: string | URL;
  /** The list that `createApi` takes, as far as this client knows it. */
  readonly versions: readonly Version[];
  /** Sent with every request. A function is asked before each one, so it can renew a token. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  /** The lowest version that the client may move to. Defaults to the first. */
  readonly minVersion?: string;
  /** How long an older version is kept before the newest is tried again. Default 300,000. */
  readonly retryNewestAfterMs?: number;
  /** Messages without a GET route that change nothing, and so are safe to repeat. */
  readonly reads?: readonly MessageClass[];
  /** Called once for each version that the server announces as deprecated or due to retire. */
  readonly onDeprecation?: (deprecation: Deprecation) => unknown;
  /** What declared routes are relative to. Defaults to `url` without its last segment. */
  readonly routesUrl?: string | URL;
  /** The header that names the version, for a server that reads another. Default `'Api-Version'`. */
  readonly versionHeader?: string;
  /** Used in place of the global `fetch`, as for cookies, an agent or tracing. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** The options of one `send` or `batch`. */
export interface CallOptions extends CallDefaults {
  /** Ends the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Sent beside the client's headers, or in their place. */
  readonly headers?: HeaderValues;
  /** In place of a random one, so that the call can be repeated after a timeout or a restart. */
  readonly idempotencyKey?: string;
}

/** What a server announced about a version in use. */
export interface Deprecation {
  readonly version: string;
  /** May lie in the future. */
  readonly deprecated: Date | undefined;
  /** From then on the version is refused. */
  readonly sunset: Date | undefined;
  /** The absolute URL of a page on it. */
  readonly link: string | undefined;
}
