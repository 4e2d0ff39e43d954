import type { Reply } from '../dispatch/call.js';
import type { Exchange, Plugin } from '../dispatch/plugin.js';
import { requireCounts } from '../dispatch/require-counts.js';
import { unavailable } from '../dispatch/unavailable.js';

/** What `timeout()` takes. */
export interface TimeoutOptions {
  /** The time for a call's hooks and handler. Defaults to 30,000. */
  readonly callMs?: number;
  /** The same for one attempt at a queued job. Defaults to ten minutes. */
  readonly jobMs?: number;
}

/** Aborts `context.signal` when a handler takes too long, and answers 503 without waiting for it. */
export function timeout({ callMs = 30_000, jobMs = 600_000 }: TimeoutOptions = {}): Plugin {
  return {
    name: 'timeout',
    register: () => requireCounts('timeout', { callMs, jobMs }),
    // Last, and so inside the store's transaction wherever the two are listed: a call that timed out commits nothing.
    afterRegister(host) {
      host.wrap((exchange, next) => {
        const reply = next();
        if (!(reply instanceof Promise)) return reply;
        return within(exchange.context.transport === 'queue' ? jobMs : callMs, reply, exchange);
      });
    },
  };
}

function within(ms: number, reply: Promise<Reply>, exchange: Exchange): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const detail = `The call was given up after ${ms} ms. Try again, with an Idempotency-Key if it writes.`;
      reject(unavailable(detail));
      exchange.abort(new DOMException(`The call took more than ${ms} ms.`, 'TimeoutError'));
    }, ms);
    void reply.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
