import type { Caller } from '../../container/request-context.js';
import type { PluginHost } from '../../dispatch/plugin.js';
import type { Class } from '../../shapes/class.js';
import type { Data } from '../../shapes/message.js';
import type { Peers } from './peers.js';
import { deliver } from './push.js';
import type { Relay } from './relay.js';

/** The api's open sockets. A singleton in the container. */
export class Sockets {
  readonly #host: PluginHost;
  readonly #peers: Peers;
  readonly #relay: Relay | undefined;

  /** @internal */
  constructor(host: PluginHost, peers: Peers, relay: Relay | undefined) {
    this.#host = host;
    this.#peers = peers;
    this.#relay = relay;
  }

  /**
   * Sends a JSON-RPC notification to every socket of a caller, each in its own version; with Redis, on every instance.
   * Nothing is kept for a caller that is not connected.
   */
  push<T extends object>(caller: Caller, method: string, model: Class<T>, value: Data<T>): void {
    if (typeof caller?.id !== 'string')
      throw new TypeError('push needs a caller. An anonymous socket cannot be reached.');
    const all = this.#host.versions.map(({ version }) => version);
    const newest = all.at(-1);
    const local = new Set(this.#peers.of(caller).map(({ version }) => version));
    const frames = new Map<string, string[]>();
    // The newest is always rendered, so that a wrong value is noticed while nobody is connected too.
    for (const version of all.filter((known) => this.#relay || known === newest || local.has(known)).reverse()) {
      try {
        const text = JSON.stringify({ jsonrpc: '2.0', method, params: this.#host.render(model, value, version) });
        frames.set(text, [...(frames.get(text) ?? []), version]);
      } catch (err) {
        if (version === newest) throw err;
        // One old version's converter must not cost the other sockets their push.
        this.#host.logger.error({ err, version }, `${model.name} could not be rendered for a push.`);
      }
    }
    const push = { caller: { id: caller.id, tenant: caller.tenant }, frames: [...frames] };
    deliver(push, this.#peers, this.#host.logger);
    this.#relay?.publish(push);
  }
}
