import type { MessageClass } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import { History } from '../versions/history.js';
import { Call } from './call.js';
import type { CallOptions, ClientOptions } from './client-options.js';
import type { Client } from './client.js';
import type { Settled } from './settled.js';
import { Delivery } from './delivery.js';
import { deprecationWatch } from './deprecation-watch.js';
import { KeySupport } from './key-support.js';
import { messageCheck } from './message-check.js';
import { Negotiator } from './negotiator.js';
import { callSettings, clientSettings } from './settings.js';

/** Makes a client from the versions alone. It does no I/O until its first call. */
export function createClient(options: ClientOptions): Client {
  const history = new History(options.versions);
  if (history.faults.length > 0) throw new ProjectError(history.faults);
  const known = history.versions.map(({ version }) => version);
  const settings = clientSettings(options, known);
  const check = messageCheck(history);
  const shared = {
    settings,
    negotiator: new Negotiator(known, settings),
    keys: new KeySupport(settings.retryNewestAfterMs),
    watch: deprecationWatch(options.onDeprecation, settings.url),
  };

  async function send(message: MessageClass, payload: unknown, own: CallOptions = {}): Promise<unknown> {
    const call = new Call(history, check(message), payload);
    const [settled] = await new Delivery(shared, [call], callSettings(settings, own)).run();
    if (settled?.status === 'rejected') throw settled.reason;
    return settled?.value;
  }

  async function batch(
    entries: readonly (readonly [MessageClass, unknown])[],
    own: CallOptions = {},
  ): Promise<Settled<unknown>[]> {
    const calls = entries.map((entry, position) => {
      if (!Array.isArray(entry)) throw new TypeError(`Call ${position} of the batch must be [Message, payload].`);
      const [message, payload]: readonly [MessageClass, unknown] = entry;
      return new Call(history, check(message), payload, position);
    });
    return calls.length === 0 ? [] : new Delivery(shared, calls, callSettings(settings, own)).run();
  }

  return {
    get version() {
      return shared.negotiator.current;
    },
    // Each answer is made an instance of its message's `returns`.
    send: send as Client['send'],
    batch: batch as Client['batch'],
  };
}
