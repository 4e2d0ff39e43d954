import type { RequestContext } from '../../container/request-context.js';
import type { Plugin } from '../../dispatch/plugin.js';
import { requireCounts } from '../../dispatch/require-counts.js';
import { backgroundPlugin } from '../background-plugin.js';
import { Chore } from '../chore.js';
import { KeyTable } from './key-table.js';
import { runOnce } from './run-once.js';

const dayMs = 86_400_000;
const sweepMs = 60_000;

export interface IdempotencyOptions {
  /** How long a key's answer is kept. Defaults to a day. */
  readonly keepMs?: number;
  /** `false` ignores the keys of calls without a caller, so that strangers cannot fill the table. Defaults to `true`. */
  readonly anonymous?: boolean;
}

/** Answers a repeat of a call with an `Idempotency-Key` from the database, instead of running it again. */
export function idempotency({ keepMs = dayMs, anonymous = true }: IdempotencyOptions = {}): Plugin {
  return backgroundPlugin('idempotency', (host, database, { location }) => {
    requireCounts('idempotency', { keepMs }, 3650 * dayMs);
    const keys = { keepMs, dialect: location.dialect, running: new Map<string, string>() };
    host.advertise('idempotency', true);
    // A client must not repeat a call on the strength of a key that is ignored.
    if (!anonymous) host.advertise('anonymousIdempotency', false);
    host.wrap((exchange, next) => {
      const header = exchange.context.header('idempotency-key');
      if (header === undefined || !heedsKey(exchange.context, anonymous)) return next();
      return runOnce(exchange, header, next, keys);
    });
    return new Chore('Deleting expired idempotency keys', sweepMs, host.logger, () => new KeyTable(database).sweep());
  });
}

function heedsKey({ transport, caller }: RequestContext, anonymous: boolean): boolean {
  // A socket's headers are those of its handshake, and say nothing about any one call.
  if (transport === 'socket') return false;
  return transport === 'queue' || caller !== undefined || anonymous;
}
