import type { Caller } from '../../container/request-context.js';
import type { Peer } from './peer.js';

/** This instance's open sockets, by caller. */
export class Peers {
  readonly #byCaller = new Map<string, Set<Peer>>();

  add(peer: Peer): void {
    const key = keyOf(peer.caller);
    const own = this.#byCaller.get(key) ?? new Set();
    this.#byCaller.set(key, own.add(peer));
    void peer.closed.then(() => {
      own.delete(peer);
      if (own.size === 0) this.#byCaller.delete(key);
    });
  }

  of(caller: Caller): Peer[] {
    return [...(this.#byCaller.get(keyOf(caller)) ?? [])];
  }

  get all(): Peer[] {
    return [...this.#byCaller.values()].flatMap((own) => [...own]);
  }
}

/** Two tenants may each have a caller of the same id. */
function keyOf(caller: Caller | undefined): string {
  return caller === undefined ? '' : JSON.stringify([caller.id, caller.tenant]);
}
