import type { Job, Queue } from 'bullmq';
import { loadPeer } from '../../dispatch/load-peer.js';
import type { PluginHost } from '../../dispatch/plugin.js';
import { RedisLink } from '../redis/redis-link.js';
import type { RedisSettings } from '../redis/redis-options.js';
import type { Backlog, JobCounts } from './backlog.js';
import type { NewJob } from './job-maker.js';
import { JobWorker, queueName } from './job-worker.js';
import type { QueueSettings } from './queue-options.js';

const feature = 'The queue';
const sweepMs = 60_000;
const sweepSize = 10_000;

/** Jobs in Redis, through BullMQ. */
export class RedisBacklog implements Backlog {
  readonly isShared = true;
  #opened: { readonly link: RedisLink; readonly queue: Queue<unknown, unknown> } | undefined;
  #worker: Promise<JobWorker> | undefined;
  #sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly host: PluginHost,
    private readonly redis: RedisSettings,
    private readonly settings: QueueSettings,
  ) {}

  async open(): Promise<void> {
    const { Queue } = await loadPeer('bullmq', feature, () => import('bullmq'));
    const { attempts, backoffMs, keepMs } = this.settings;
    const link = await RedisLink.open(this.redis.url, feature, this.host.logger);
    const queue = new Queue<unknown, unknown>(queueName, {
      connection: link.client,
      prefix: this.redis.prefix,
      // BullMQ would ask Redis once, and stay broken if that failed.
      skipWaitingForReady: true,
      skipVersionCheck: true,
      // Keelson reads no events, and BullMQ's 10,000 would keep a copy of each outcome past its expiry.
      streams: { events: { maxLen: 10 } },
      defaultJobOptions: {
        attempts,
        backoff: { type: 'exponential', delay: backoffMs, jitter: 0.2 },
        removeOnComplete: { age: Math.ceil(keepMs / 1000) },
        stackTraceLimit: 0,
      },
    });
    // These are the link's errors again, and it has logged them.
    queue.on('error', () => undefined);
    this.#opened = { link, queue };
    // BullMQ deletes old outcomes only when another job ends. A sweep that fails is made up for by the next.
    const sweep = (): void => void this.#ask(() => queue.clean(keepMs, sweepSize, 'completed')).catch(() => undefined);
    this.#sweeper = setInterval(sweep, Math.max(1000, Math.min(keepMs, sweepMs))).unref();
  }

  async add({ id, data }: NewJob): Promise<void> {
    await this.#ask((queue) => queue.add(data.message, data, { jobId: id }));
  }

  find(id: string): Promise<Job<unknown, unknown> | undefined> {
    return this.#ask((queue) => queue.getJob(id));
  }

  async counts(): Promise<JobCounts> {
    const counts = await this.#ask((queue) => queue.getJobCounts('waiting', 'active', 'delayed', 'failed'));
    const { waiting = 0, active = 0, delayed = 0, failed = 0 } = counts;
    return { waiting, running: active, delayed, dead: failed };
  }

  async work(): Promise<void> {
    await (this.#worker ??= JobWorker.start(this.host, this.redis, this.settings));
  }

  async stopWorking(): Promise<void> {
    const starting = this.#worker;
    this.#worker = undefined;
    await (await starting)?.stop();
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeper);
    await this.#opened?.queue.close();
    await this.#opened?.link.close();
  }

  #ask<T>(commands: (queue: Queue<unknown, unknown>) => Promise<T>): Promise<T> {
    if (this.#opened === undefined) throw new Error('The queue is not open. It opens when the api starts.');
    const { link, queue } = this.#opened;
    return link.ask(() => commands(queue));
  }
}
