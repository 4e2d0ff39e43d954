import type { Caller } from '../../container/request-context.js';
import type { PluginHost } from '../../dispatch/plugin.js';
import type { MessageClass, Payload } from '../../shapes/message.js';
import type { Backlog, JobCounts } from './backlog.js';
import type { JobMaker } from './job-maker.js';
import { queueBrand } from './queue-brand.js';

/** For whom code enqueues a message. A `RequestContext` fits, and passes on its caller and items. */
export interface EnqueueOptions {
  readonly caller?: Caller | undefined;
  /** Those with a string as key and plain JSON data as value are kept. */
  readonly items?: Iterable<readonly [unknown, unknown]>;
  /** Enqueuing the same payload with the same key and caller again gives the first job. */
  readonly key?: string;
}

/** The api's jobs. A singleton in the container. */
export class Queue {
  /** @internal */
  static readonly [queueBrand] = true;

  /** @internal */
  readonly backlog: Backlog;
  readonly #host: PluginHost;
  readonly #maker: JobMaker;

  /** @internal */
  constructor(host: PluginHost, backlog: Backlog, maker: JobMaker) {
    this.backlog = backlog;
    this.#host = host;
    this.#maker = maker;
  }

  /** Validates a message in the newest version, queues it, and gives the job's id. A refusal is thrown as a `Problem`. */
  async enqueue<M extends MessageClass>(
    message: M,
    payload: Payload<M>,
    options: EnqueueOptions = {},
  ): Promise<string> {
    const { caller, items = [], key } = options;
    const { payload: body, ...wire } = await this.#host.toWire(message, payload);
    const requestId = this.#host.dispatcher.newId();
    const job = this.#maker.make({ ...wire, requestId, input: { body }, caller, items, key });
    await this.backlog.add(job);
    return job.id;
  }

  /** Throws a 503 `Problem` while Redis is away. */
  counts(): Promise<JobCounts> {
    return this.backlog.counts();
  }

  /** @internal What `keelson serve --worker` does. */
  async work(): Promise<void> {
    await this.#host.dispatcher.start();
    await this.backlog.work();
  }
}
