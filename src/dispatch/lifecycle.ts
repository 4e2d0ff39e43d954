import { AsyncLocalStorage } from 'node:async_hooks';
import { Problem } from '../shapes/problem.js';
import { ProjectError } from '../shapes/project-error.js';
import type { Layer } from './layer.js';
import type { Logger } from './logger.js';
import type { Awaitable, Plugin, PluginHost } from './plugin.js';
import { notStarted, unavailable } from './unavailable.js';

/** Each plugin once, with the host that its `start` and `stop` are given. */
export type Installed = ReadonlyMap<Plugin, PluginHost>;

/** Starts the plugins, counts the calls in flight, and closes in an order that loses none of them. */
export class Lifecycle {
  /** From when every `start` has run until the first `stop` does. */
  started = false;
  readonly #installed: Installed;
  readonly #layers: readonly Layer[];
  readonly #logger: Logger;
  readonly #running: Plugin[] = [];
  readonly #withinStart = new AsyncLocalStorage<Plugin>();
  #starting: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #failure: unknown;
  #refusing = false;
  #inFlight = 0;
  #onIdle: (() => void) | undefined;

  constructor(installed: Installed, layers: readonly Layer[], logger: Logger) {
    this.#installed = installed;
    this.#layers = layers;
    this.#logger = logger;
  }

  /** Starts the plugins once. After a failure, the next call tries again. */
  start(): Promise<void> {
    if (this.#refusing || (this.#closing && !this.#starting)) return Promise.reject(closed());
    return (this.#starting ??= this.#start().catch((error: unknown) => {
      this.#starting = undefined;
      this.#failure = error;
      throw error;
    }));
  }

  /** Counts a call in, or throws if the api is closed. Unless it throws, `leave` must follow. */
  enter(): Promise<void> | undefined {
    if (this.#refusing) throw closed();
    this.#inFlight++;
    return this.started ? undefined : this.start().catch((error: unknown) => Promise.reject(notStarted(error)));
  }

  /** What `start` rejected with is for whoever started the api. A caller gets a 503 in its place. */
  forCaller(error: unknown): unknown {
    return error !== undefined && error === this.#failure ? notStarted(error) : error;
  }

  leave(): void {
    if (--this.#inFlight === 0) this.#onIdle?.();
  }

  /** A call waits for every `start`, so a `start` that waits for a call would wait for ever. */
  refuseWithinStart(): void {
    const plugin = this.started ? undefined : this.#withinStart.getStore();
    if (plugin === undefined || this.#running.includes(plugin)) return;
    throw new ProjectError([`Plugin "${plugin.name}" sent a message in start, which is too early. Use afterStart.`]);
  }

  /** `listening` settles once the servers have answered every request that they accepted. */
  close(listening?: Promise<void>): Promise<void> {
    if (this.#closing !== undefined) return this.#closing;
    // Calls are refused at once, unless an accepted request or a plugin's step may still make one.
    const maySend = [...this.#installed.keys()].some((plugin) => 'beforeStop' in plugin || 'afterStart' in plugin);
    this.#refusing = listening === undefined && (!maySend || this.#starting === undefined);
    return (this.#closing = this.#close(this.#attempt('Closing the server', () => listening)));
  }

  async #start(): Promise<void> {
    const repositories = this.#layers.flatMap((layer) => layer.repositories);
    const sizes = repositories.map(({ size }) => size);
    try {
      await this.#startEach();
      const faults = this.#layers.flatMap((layer) => layer.hookFaults());
      if (faults.length > 0) throw new ProjectError(faults);
      this.started = true;
      for (const [plugin, host] of this.#installed) await plugin.afterStart?.(host);
    } catch (error) {
      await this.#eachRunning('beforeStop', this.started ? this.#running : []);
      await this.#stop();
      // Or the next try would add them a second time.
      for (const [index, repository] of repositories.entries()) {
        if (repository.size === sizes[index]) continue;
        await this.#attempt('Removing hooks', () => void repository.remove(repository.get().slice(sizes[index])));
      }
      throw error;
    }
    for (const repository of repositories)
      repository.seal("The api has started. Add hooks in a plugin's register or start.");
  }

  async #startEach(): Promise<void> {
    try {
      for (const [plugin, host] of this.#installed) {
        if (plugin.start) await this.#withinStart.run(plugin, () => plugin.start?.(host));
        this.#running.push(plugin);
      }
    } finally {
      // While it is enabled, every promise in the process costs more.
      this.#withinStart.disable();
    }
  }

  async #close(listening: Promise<void>): Promise<void> {
    await this.#starting?.catch(() => undefined);
    await this.#eachRunning('beforeStop', this.#running);
    await listening;
    this.#refusing = true;
    if (this.#inFlight > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    await this.#stop();
    for (const layer of this.#layers.toReversed()) {
      for (const hooks of layer.repositories) await this.#attempt('Disposing of hooks', () => hooks.dispose());
      await this.#attempt('Disposing of singletons', () => layer.container.dispose());
    }
  }

  #stop(): Promise<void> {
    this.started = false;
    return this.#eachRunning('stop', this.#running.splice(0));
  }

  /** Last started, first stopped. */
  async #eachRunning(step: 'beforeStop' | 'stop', plugins: readonly Plugin[]): Promise<void> {
    for (const [plugin, host] of [...this.#installed].reverse()) {
      if (plugins.includes(plugin))
        await this.#attempt(`${step} of plugin "${plugin.name}"`, () => plugin[step]?.(host));
    }
  }

  /** One failure must not keep the rest from closing. */
  async #attempt(what: string, work: () => Awaitable<void>): Promise<void> {
    try {
      await work();
    } catch (err) {
      this.#logger.error({ err }, `${what} failed.`);
    }
  }
}

function closed(): Problem {
  return unavailable('The api has been closed. Try again shortly, when another instance can answer.');
}
