import type { Caller } from '../../container/request-context.js';
import type { Logger } from '../../dispatch/logger.js';
import type { Peers } from './peers.js';

/** A notification for one caller, rendered by the instance that has the model in hand. */
export interface Push {
  readonly caller: Caller;
  /** Each frame, with the versions that see the model in that way. */
  readonly frames: readonly (readonly [text: string, versions: readonly string[]])[];
}

/** Sends each of the caller's sockets on this instance the frame of its own version. */
export function deliver({ caller, frames }: Push, peers: Peers, logger: Logger): void {
  for (const peer of peers.of(caller)) {
    const [text] = frames.find(([, versions]) => versions.includes(peer.version)) ?? [];
    if (text !== undefined) peer.send(text);
    else logger.warn({ caller: caller.id, version: peer.version }, "A push was not rendered in a socket's version.");
  }
}
