import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { loadPeer } from '../../dispatch/load-peer.js';
import type { Logger } from '../../dispatch/logger.js';
import { unavailable } from '../../dispatch/unavailable.js';
import type { Problem } from '../../shapes/problem.js';

/** How long a call waits for a Redis that is connected but silent. */
export const patienceMs = 2000;

/** A connection for calls that must not wait: while Redis is away its commands fail at once, and it keeps reconnecting. */
export class RedisLink {
  private constructor(readonly client: Redis) {}

  /** Resolves when Redis has answered or failed to, so that an api also starts without it. */
  static async open(url: string, feature: string, logger: Logger): Promise<RedisLink> {
    const { Redis } = await loadPeer('ioredis', feature, () => import('ioredis'));
    const client = new Redis(url, {
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
      connectTimeout: patienceMs,
      commandTimeout: patienceMs,
      socketTimeout: patienceMs,
      keepAlive: 10_000,
      retryStrategy: reconnectDelay,
    });
    logOutages(client, feature, logger);
    await once(client, 'ready', { signal: AbortSignal.timeout(patienceMs) }).catch(() => undefined);
    return new RedisLink(client);
  }

  get isReady(): boolean {
    return this.client.status === 'ready';
  }

  /** Runs commands for a call, which gets a 503 if they fail. */
  async ask<T>(commands: () => Promise<T>): Promise<T> {
    if (!this.isReady) throw redisDown();
    try {
      return await commands();
    } catch (error) {
      // The driver's own error carries the command, and so the payload.
      throw redisDown(new Error(error instanceof Error ? error.message : String(error)));
    }
  }

  /** Lets what was sent arrive first. */
  async close(): Promise<void> {
    await this.client.quit().catch(() => this.client.disconnect());
  }
}

export function reconnectDelay(tries: number): number {
  return Math.min(tries * 100, 1000);
}

/** One line when Redis goes and one when it is back, instead of one for every try. */
function logOutages(client: Redis, feature: string, logger: Logger): void {
  let isAway = false;
  client.on('error', (error: NodeJS.ErrnoException) => {
    if (!isAway)
      logger.warn({ reason: error.message || error.code }, `${feature} cannot reach Redis, and keeps trying.`);
    isAway = true;
  });
  client.on('ready', () => {
    if (isAway) logger.info({}, `${feature} has reached Redis again.`);
    isAway = false;
  });
}

function redisDown(cause?: Error): Problem {
  return unavailable('Redis is not answering. Try again in a moment.', cause);
}
