import type * as Prometheus from 'prom-client';
import type { Container } from '../container/container.js';
import { findBranded } from '../dispatch/find-branded.js';
import type { CallRecord } from '../dispatch/plugin.js';
import { queueBrand } from '../transports/queue/queue-brand.js';
import type { Queue } from '../transports/queue/queue.js';

const buckets = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30];

/** One api's metrics. Every label's values come from a list of the api's own, so callers cannot add series. */
export class Meters {
  readonly #registry: Prometheus.Registry;
  readonly #calls: Prometheus.Counter;
  readonly #seconds: Prometheus.Histogram;

  constructor(
    private readonly prometheus: typeof Prometheus,
    container: Container,
  ) {
    this.#registry = new prometheus.Registry();
    const registers = [this.#registry];
    this.#calls = new prometheus.Counter({
      name: 'keelson_calls_total',
      help: 'Calls that have ended.',
      labelNames: ['version', 'message', 'transport', 'status'],
      registers,
    });
    this.#seconds = new prometheus.Histogram({
      name: 'keelson_call_duration_seconds',
      help: 'Time from the arrival of a call to its answer.',
      labelNames: ['version', 'message'],
      buckets,
      registers,
    });
    const queue = findBranded<Queue>(container, queueBrand);
    if (queue?.backlog.isShared) this.#gaugeJobs(queue);
    prometheus.collectDefaultMetrics({ register: this.#registry });
  }

  count({ version = 'none', message = 'none', transport, status, milliseconds }: CallRecord): void {
    this.#calls.inc({ version, message, transport, status });
    this.#seconds.observe({ version, message }, milliseconds / 1000);
  }

  /** With whatever the author has put in prom-client's default registry. */
  async read(): Promise<{ type: string; text: string }> {
    const { register } = this.prometheus;
    const others = register.getMetricsAsArray().filter(({ name }) => !this.#registry.getSingleMetric(name));
    const texts = await Promise.all(others.map(({ name }) => register.getSingleMetricAsString(name)));
    const text = [await this.#registry.metrics(), ...texts.map((other) => `${other}\n`)].join('');
    return { type: this.#registry.contentType, text };
  }

  #gaugeJobs(queue: Queue): void {
    new this.prometheus.Gauge({
      name: 'keelson_jobs',
      help: 'Jobs in Redis, over all instances.',
      labelNames: ['state'],
      registers: [this.#registry],
      async collect() {
        // While Redis is away the numbers are unknown, which is not the same as none.
        const counts: Record<string, number> = { ...(await queue.counts().catch(() => undefined)) };
        this.reset();
        for (const [state, count] of Object.entries(counts)) this.set({ state }, count);
      },
    });
  }
}
