import type { RateLimiterAbstract } from 'rate-limiter-flexible';
import type { RequestContext } from '../container/request-context.js';
import { loadPeer } from '../dispatch/load-peer.js';
import { perApi } from '../dispatch/per-api.js';
import type { Plugin } from '../dispatch/plugin.js';
import { requireCounts } from '../dispatch/require-counts.js';
import { Problem } from '../shapes/problem.js';
import { isValues } from '../shapes/values.js';
import { RedisLink } from '../transports/redis/redis-link.js';
import { redisSettings, type RedisOptions } from '../transports/redis/redis-options.js';
import { networkOf } from './network-of.js';

/** What `rateLimit()` takes. With Redis, all instances count together. */
export interface RateLimitOptions extends RedisOptions {
  /** What one caller may send in a window. Each message of a batch or a socket counts. */
  readonly calls: number;
  /** The window, which begins with a caller's first call. Defaults to 60. */
  readonly seconds?: number;
  /** How many of your own proxies add to `X-Forwarded-For`. Without it, that header is not believed. */
  readonly proxies?: number;
}

/** Answers 429 to a caller, or an anonymous call's address, that sends too much. */
export function rateLimit(options: RateLimitOptions): Plugin {
  return perApi('rateLimit', (host) => {
    const { calls = NaN, seconds = 60, proxies = 0 } = options ?? {};
    requireCounts('rateLimit', { calls, proxies: proxies === 0 ? undefined : proxies }, 1e9);
    requireCounts('rateLimit', { seconds }, 7 * 86_400);
    const redis = redisSettings('rateLimit', options);
    let limiter: RateLimiterAbstract | undefined;
    let link: RedisLink | undefined;

    function refuse(verdict: unknown): never {
      if (!isValues(verdict) || typeof verdict.msBeforeNext !== 'number') throw verdict;
      throw tooMany(`${calls} calls in ${seconds} s`, Math.max(1, Math.ceil(verdict.msBeforeNext / 1000)));
    }

    host.guard((context, address) => {
      // A job was counted when it was queued, and the server's own code is no caller.
      if (context.transport === 'queue' || context.transport === 'in-process') return;
      return limiter?.consume(keyOf(context, address, proxies)).then(() => undefined, refuse);
    });
    return {
      async start() {
        const library = await loadPeer('rate-limiter-flexible', 'rateLimit()', () => import('rate-limiter-flexible'));
        const limit = { points: calls, duration: seconds };
        limiter = new library.RateLimiterMemory(limit);
        if (redis === undefined) return;
        link = await RedisLink.open(redis.url, 'The rate limit', host.logger);
        limiter = new library.RateLimiterRedis({
          ...limit,
          storeClient: link.client,
          keyPrefix: `${redis.prefix}:rate`,
          // While Redis is away each instance counts by itself, so calls go on and stay limited.
          rejectIfRedisNotReady: true,
          insuranceLimiter: limiter,
        });
      },
      stop: () => link?.close(),
    };
  });
}

function keyOf(context: RequestContext, address: string | undefined, proxies: number): string {
  const { caller } = context;
  if (caller !== undefined) return JSON.stringify([caller.tenant, caller.id]);
  // Each proxy appends whom it heard from. Entries before those are the caller's own words.
  const forwarded = proxies === 0 ? undefined : context.header('x-forwarded-for')?.split(',').at(-proxies);
  return networkOf(forwarded ?? '') ?? networkOf(address ?? '') ?? 'unknown';
}

function tooMany(limit: string, wait: number): Problem {
  return new Problem({
    status: 429,
    code: 'rate_limited',
    detail: `You have sent more than ${limit}, and this one was not run. Try again in ${wait} s.`,
    // A socket's answers have no headers.
    extensions: { retryAfter: wait },
    headers: { 'Retry-After': String(wait) },
  });
}
