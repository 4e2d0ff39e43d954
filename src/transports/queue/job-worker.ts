import { setTimeout as sleep } from 'node:timers/promises';
import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import type { PluginHost } from '../../dispatch/plugin.js';
import { patienceMs, reconnectDelay } from '../redis/redis-link.js';
import type { RedisSettings } from '../redis/redis-options.js';
import type { QueueSettings } from './queue-options.js';
import { runJob, type Lack } from './run-job.js';
import { isStoredJob, type StoredOutcome } from './stored-job.js';

export const queueName = 'jobs';

/** After a week no newer worker is coming: the message or its tenant's plugin is gone. */
const abandonMs = 7 * 86_400_000;
const leaveMs = { least: 500, most: 30_000 };

type Job = BullMQ.Job<unknown, StoredOutcome>;

/** Takes jobs from Redis and runs them, on connections of its own that wait for Redis however long it is away. */
export class JobWorker {
  readonly #connection: Redis;
  readonly #worker: BullMQ.Worker<unknown, StoredOutcome>;
  readonly #running = new Set<Promise<unknown>>();
  #hasStopped = false;

  /** Both packages were found when the backlog opened. */
  static async start(host: PluginHost, redis: RedisSettings, settings: QueueSettings): Promise<JobWorker> {
    return new JobWorker(host, await import('bullmq'), (await import('ioredis')).Redis, redis, settings);
  }

  private constructor(
    private readonly host: PluginHost,
    private readonly bullmq: typeof BullMQ,
    Connection: typeof Redis,
    { url, prefix }: RedisSettings,
    { concurrency, attempts, lockMs }: QueueSettings,
  ) {
    const retryStrategy = (tries: number): number | null => (this.#hasStopped ? null : reconnectDelay(tries));
    this.#connection = new Connection(url, { maxRetriesPerRequest: null, keepAlive: 10_000, retryStrategy });
    // The backlog's link logs an outage.
    this.#connection.on('error', () => undefined);
    this.#worker = new bullmq.Worker(queueName, (job, token) => this.#track(this.#run(job, token)), {
      connection: this.#connection,
      prefix,
      concurrency,
      lockDuration: lockMs,
      stalledInterval: Math.ceil(lockMs / 4),
      maxStalledCount: attempts,
      runRetryDelay: 1000,
    });
    this.#worker.on('error', ({ message: reason }) => {
      if (this.#connection.status === 'ready') host.logger.warn({ reason }, 'The worker met an error, and goes on.');
    });
    this.#worker.on('failed', (job) => {
      if (job?.finishedOn)
        host.logger.error(describe(job), 'A job is dead. It is kept among the failed jobs in Redis.');
    });
  }

  /** Finishes the jobs in hand, however long they take, but does not wait long for Redis to hear of it. */
  async stop(): Promise<void> {
    const closed = this.#worker.close(this.#connection.status !== 'ready');
    do {
      await Promise.allSettled(this.#running);
      await Promise.race([closed, sleep(patienceMs, undefined, { ref: false })]);
    } while (this.#running.size > 0);
    this.#hasStopped = true;
    // Between two tries, `disconnect` would leave BullMQ's commands waiting for ever. The next try fails them.
    if (this.#connection.status === 'reconnecting')
      this.#connection.once('connect', () => this.#connection.disconnect());
    else this.#connection.disconnect();
  }

  #track<T>(running: Promise<T>): Promise<T> {
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }

  /** BullMQ retries a job whose processor throws, and keeps the error's message. */
  async #run(job: Job, token: string | undefined): Promise<StoredOutcome> {
    const result = await runJob(this.host, String(job.id), job.data);
    if (typeof result === 'string') return this.#leave(job, token, result);
    // That a job was delivered twice is nothing to its caller.
    const { 'Idempotent-Replayed': _, ...headers } = result.headers ?? {};
    const outcome = { status: result.status, headers, body: result.body };
    if (outcome.status >= 500) throw new Error(JSON.stringify(outcome));
    return outcome;
  }

  /** Puts a job back without using up an attempt, for longer the longer it has waited. */
  async #leave(job: Job, token: string | undefined, lack: Lack): Promise<never> {
    const age = Date.now() - job.timestamp;
    if (age > abandonMs) throw new this.bullmq.UnrecoverableError(`For a week, no worker had this job's ${lack}.`);
    this.host.logger.warn(describe(job), `This worker lacks a job's ${lack}, and leaves it for a newer one.`);
    const delay = Math.min(Math.max(age / 4, leaveMs.least), leaveMs.most);
    const moved = job.moveToDelayed(Date.now() + Math.round(delay), token);
    // If Redis has gone meanwhile, the job's lock runs out instead.
    await Promise.race([moved.catch(() => undefined), sleep(patienceMs, undefined, { ref: false })]);
    throw new this.bullmq.DelayedError();
  }
}

/** An anonymous job's id is all that guards its outcome, so only its start is logged. */
function describe({ id, data }: Job): object {
  const job = `${id?.slice(0, 16)}...`;
  if (!isStoredJob(data)) return { job };
  return { job, requestId: data.requestId, version: data.version, message: data.message, caller: data.caller?.id };
}
