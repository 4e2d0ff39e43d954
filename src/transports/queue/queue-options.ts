import { requireCounts } from '../../dispatch/require-counts.js';
import type { RedisOptions } from '../redis/redis-options.js';

const dayMs = 86_400_000;

/** What `queue()` takes. */
export interface QueueOptions extends RedisOptions {
  /** `false` leaves all jobs to `keelson serve --worker`. By default every instance works too. */
  readonly work?: boolean;
  /** Jobs that one worker runs at a time. Defaults to 5. */
  readonly concurrency?: number;
  /** Runs of a failing job before it is dead. Defaults to 10. */
  readonly attempts?: number;
  /** The wait before the second run; each later wait is twice as long. Defaults to 1000. */
  readonly backoffMs?: number;
  /** How long an outcome can be read. Defaults to a day. */
  readonly keepMs?: number;
  /** How long a worker may be silent before its jobs go to another. Defaults to 10,000. */
  readonly lockMs?: number;
}

export type QueueSettings = Required<Omit<QueueOptions, keyof RedisOptions>>;

export function queueSettings(options: QueueOptions): QueueSettings {
  const { work = true, concurrency = 5, attempts = 10, backoffMs = 1000, keepMs = dayMs, lockMs = 10_000 } = options;
  requireCounts('queue', { concurrency, backoffMs, lockMs });
  requireCounts('queue', { attempts }, 25);
  requireCounts('queue', { keepMs }, 3650 * dayMs);
  return { work, concurrency, attempts, backoffMs, keepMs, lockMs };
}
