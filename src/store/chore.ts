import type { Logger } from '../dispatch/logger.js';
import { reasonFor } from './reason-for.js';

/** Background work that repeats, never overlaps itself, and logs an outage once instead of on every try. */
export class Chore {
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #isFailing = false;

  constructor(
    private readonly name: string,
    private readonly everyMs: number,
    private readonly logger: Logger,
    private readonly work: () => Promise<void>,
    private readonly hasUnsaved: () => boolean = () => false,
  ) {}

  start(): Promise<void> {
    this.#timer = setInterval(() => void this.run(), this.everyMs).unref();
    return this.run();
  }

  /** Never rejects. */
  run(): Promise<void> {
    return (this.#running ??= this.#attempt().finally(() => (this.#running = undefined)));
  }

  /** Runs a last time only if something would be lost, as each try delays closing while the database hangs. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#running;
    if (!this.hasUnsaved()) return;
    await this.work().catch((error: unknown) => {
      this.logger.warn({ reason: reasonFor(error) }, `${this.name} failed while closing.`);
    });
  }

  async #attempt(): Promise<void> {
    try {
      await this.work();
      if (this.#isFailing) this.logger.info({}, `${this.name} works again.`);
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing) this.logger.warn({ reason: reasonFor(error) }, `${this.name} failed, and will be retried.`);
      this.#isFailing = true;
    }
  }
}
