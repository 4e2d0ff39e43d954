import { requireCounts } from '../../dispatch/require-counts.js';
import { ProjectError } from '../../shapes/project-error.js';
import { isOrigin } from '../is-origin.js';
import type { RedisOptions } from '../redis/redis-options.js';

/** What `socket()` takes. Redis, if there is one, carries pushes to the other instances. */
export interface SocketOptions extends RedisOptions {
  /** The pages that may connect beside the api's own: their origins, a function that judges one, or `'*'` for all. */
  readonly origins?: '*' | readonly string[] | ((origin: string) => boolean);
  /** Calls that one socket may have in flight. Defaults to 100. */
  readonly callsInFlight?: number;
  /** Bytes that may wait for one peer to read them before it is dropped. Defaults to 8 MiB. */
  readonly unreadBytes?: number;
  /** How often a peer is pinged. One that has not answered by the next ping is dropped. Defaults to 15,000. */
  readonly pingMs?: number;
  /** Closes a socket this long after its handshake, so that its credentials are checked again. By default, never. */
  readonly lifetimeMs?: number;
}

export type SocketSettings = Required<Omit<SocketOptions, keyof RedisOptions | 'lifetimeMs'>> & {
  readonly lifetimeMs: number | undefined;
};

export function socketSettings(options: SocketOptions): SocketSettings {
  const { origins = [], callsInFlight = 100, unreadBytes = 8 * 1024 * 1024, pingMs = 15_000, lifetimeMs } = options;
  requireCounts('socket', { callsInFlight, unreadBytes, pingMs, lifetimeMs }, 2 ** 31 - 1);
  if (origins !== '*' && typeof origins !== 'function' && !(Array.isArray(origins) && origins.every(isOrigin))) {
    const remedy = `Give a list such as ['https://app.example.com'], without paths or wildcards; a function; or '*'.`;
    throw new ProjectError([`socket({ origins: ${JSON.stringify(origins)} }):\n  ${remedy}`]);
  }
  return { origins, callsInFlight, unreadBytes, pingMs, lifetimeMs };
}
