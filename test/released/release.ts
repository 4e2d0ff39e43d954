import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';

/** A request that a release was sent, and its answer. */
export interface RecordedCall {
  readonly target: string;
  readonly headers: Record<string, string>;
  readonly payload?: object;
  readonly status: number;
  readonly body: Record<string, unknown> & { readonly id: string; readonly url?: string };
}

type CallName = 'oldCustomer' | 'otherCustomer' | 'keyedOrder' | 'finishedJob' | 'finishedOutcome' | 'queuedJob';

type StoredKey =
  | { type: 'string'; value: string }
  | { type: 'hash'; value: Record<string, string> }
  | { type: 'list' | 'zset'; value: string[] }
  | { type: 'stream'; value: [id: string, fields: string[]][] };

/** What one release stored, in test/fixtures/released. */
export class Release {
  readonly folder: string;
  readonly calls: Record<CallName, RecordedCall>;
  readonly #writtenAt: string;

  constructor(version: string) {
    this.folder = fileURLToPath(new URL(`../fixtures/released/${version}/`, import.meta.url));
    const { calls, writtenAt } = JSON.parse(readFileSync(join(this.folder, 'calls.json'), 'utf8'));
    this.calls = calls;
    this.#writtenAt = writtenAt;
  }

  /** Copies the database to `url`, and gives the settings of a process that opens it just after it was written. */
  restoreDatabase(url: string): { DATABASE_URL: string } & Record<string, string> {
    copyFileSync(join(this.folder, 'shop.db'), url.slice('file:'.length));
    const clock = new URL('./set-clock.mjs', import.meta.url).href;
    return { DATABASE_URL: url, NODE_OPTIONS: `--import=${clock}`, CLOCK_STARTS_AT: this.#writtenAt };
  }

  async restoreRedis(url: string): Promise<void> {
    const keys: Record<string, StoredKey> = JSON.parse(readFileSync(join(this.folder, 'redis.json'), 'utf8'));
    const redis = new Redis(url);
    try {
      for (const [key, { type, value }] of Object.entries(keys)) {
        if (type === 'string') await redis.set(key, value);
        else if (type === 'hash') await redis.hset(key, value);
        else if (type === 'stream') for (const [id, fields] of value) await redis.xadd(key, id, ...fields);
        else if (type === 'list') await redis.rpush(key, ...value);
        // A sorted set is read as member and score, but written as score and member.
        else await redis.zadd(key, ...value.toReversed());
      }
    } finally {
      redis.disconnect();
    }
  }
}
