import { setImmediate } from 'node:timers/promises';
import type { PluginHost } from '../../dispatch/plugin.js';
import type { Backlog, JobCounts } from './backlog.js';
import type { NewJob } from './job-maker.js';
import { runJob } from './run-job.js';

/** Without Redis, a job that code enqueues runs once, at once, in this process. */
export class LocalBacklog implements Backlog {
  readonly isShared = false;
  readonly #running = new Map<string, Promise<void>>();

  constructor(private readonly host: PluginHost) {}

  async open(): Promise<void> {}

  /** Does not wait for the job, which may need a lock that the enqueuing handler holds. */
  add(job: NewJob): Promise<void> {
    if (!this.#running.has(job.id)) this.#running.set(job.id, this.#run(job));
    return Promise.resolve();
  }

  counts(): Promise<JobCounts> {
    return Promise.resolve({ waiting: 0, running: this.#running.size, delayed: 0, dead: 0 });
  }

  async work(): Promise<void> {}

  async stopWorking(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running.values());
  }

  close(): Promise<void> {
    return this.stopWorking();
  }

  async #run({ id, data }: NewJob): Promise<void> {
    await setImmediate();
    const outcome = await runJob(this.host, id, data);
    this.#running.delete(id);
    const code = typeof outcome === 'string' ? 'unknown_message' : outcome.problem?.code;
    if (code === undefined) return;
    const fields = { requestId: data.requestId, message: data.message, code };
    this.host.logger.warn(fields, 'A job failed. Without Redis it is neither retried nor kept.');
  }
}
