import { randomUUID } from 'node:crypto';
import type { Logger } from '../../dispatch/logger.js';
import { RedisLink } from '../redis/redis-link.js';
import type { RedisSettings } from '../redis/redis-options.js';
import type { Push } from './push.js';

/** Part of the channel's name, so that instances of two releases never misread each other. */
const pushFormat = 1;

/** Carries pushes between instances over Redis, at most once: what is pushed while Redis is away is not sent later. */
export class Relay {
  readonly #self = randomUUID();
  readonly #channel: string;
  #publisher: RedisLink | undefined;
  #subscriber: RedisLink | undefined;

  constructor(
    private readonly redis: RedisSettings,
    private readonly logger: Logger,
    private readonly receive: (push: Push) => void,
  ) {
    // Unlike keys, channels are common to all of a server's numbered databases.
    const database = Number(new URL(redis.url).pathname.slice(1));
    this.#channel = `${redis.prefix}:push:${pushFormat}:${database}`;
  }

  async open(): Promise<void> {
    const open = (feature: string): Promise<RedisLink> => RedisLink.open(this.redis.url, feature, this.logger);
    [this.#publisher, this.#subscriber] = await Promise.all([open('Sending pushes'), open('Receiving pushes')]);
    const { client, isReady } = this.#subscriber;
    const subscribe = (): Promise<unknown> =>
      client.subscribe(this.#channel).catch((error: Error) => this.#warn(error, 'Pushes cannot be received'));
    client.on('message', (_channel: string, text: string) => this.#read(text));
    client.on('ready', () => void subscribe());
    if (isReady) await subscribe();
  }

  publish(push: Push): void {
    if (!this.#publisher?.isReady) return;
    this.#publisher.client
      .publish(this.#channel, JSON.stringify({ from: this.#self, ...push }))
      .catch((error: Error) => this.#warn(error, 'A push did not reach the other instances'));
  }

  async close(): Promise<void> {
    await Promise.all([this.#publisher?.close(), this.#subscriber?.close()]);
  }

  #read(text: string): void {
    try {
      // Only `publish` writes to this channel.
      const push = JSON.parse(text) as Push & { readonly from: string };
      if (push.from !== this.#self) this.receive(push);
    } catch {
      this.logger.warn({ channel: this.#channel }, 'Something that is no push came over Redis, and was ignored.');
    }
  }

  #warn({ message: reason }: Error, what: string): void {
    this.logger.warn({ reason }, `${what}.`);
  }
}
