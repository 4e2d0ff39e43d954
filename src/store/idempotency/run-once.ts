import type { Reply } from '../../dispatch/call.js';
import type { Awaitable, Exchange } from '../../dispatch/plugin.js';
import { Problem } from '../../shapes/problem.js';
import { Database } from '../database.js';
import type { Dialect } from '../engine.js';
import type { OwnTables } from '../own-tables.js';
import { KeyTable, type KeyRecord } from './key-table.js';
import { keyedCall, type KeyedCall } from './keyed-call.js';

export interface Keys {
  readonly keepMs: number;
  readonly dialect: Dialect;
  /** The fingerprints of this instance's calls in flight, by id. Their repeats need not wait on a connection. */
  readonly running: Map<string, string>;
}

/** Gives the stored answer for a key, or runs the call and stores its answer in the call's own transaction. */
export async function runOnce(
  exchange: Exchange,
  header: string,
  next: () => Awaitable<Reply>,
  { keepMs, dialect, running }: Keys,
): Promise<Reply> {
  const call = keyedCall(exchange, header);
  const table = new KeyTable(exchange.context.resolve<Database<OwnTables>>(Database));
  const now = new Date();
  const stored = await table.find(call.id, now);
  if (stored !== undefined) return replay(stored, call);

  // A job that is refused with 4xx is given up, so a job waits its turn in the database instead.
  const waits = exchange.context.transport === 'queue';
  const rival = waits ? undefined : running.get(call.id);
  if (rival !== undefined) throw rival === call.fingerprint ? inProgress() : reused();

  running.set(call.id, call.fingerprint);
  try {
    // SQLite cannot say what another process is running, so there the claim waits for its one writer.
    const canAsk = !waits && dialect === 'postgres';
    const isFree = !canAsk || (await table.reserve(call.id));
    if (!isFree || !(await table.claim(call, now, new Date(now.getTime() + keepMs)))) {
      const won = await table.find(call.id, now);
      if (won === undefined) throw inProgress();
      return replay(won, call);
    }
    const reply = await next();
    await table.complete(call.id, reply, new Date(Date.now() + keepMs));
    return reply;
  } finally {
    running.delete(call.id);
  }
}

function replay({ fingerprint, reply }: KeyRecord, call: KeyedCall): Reply {
  if (fingerprint !== call.fingerprint) throw reused();
  return { status: reply.status, body: reply.body, headers: { ...reply.headers, 'Idempotent-Replayed': 'true' } };
}

function inProgress(): Problem {
  return new Problem({
    status: 409,
    code: 'idempotency_in_progress',
    detail: 'A call with this Idempotency-Key is still running. Send it again in a moment to get its answer.',
    headers: { 'Retry-After': '1' },
  });
}

function reused(): Problem {
  return new Problem({
    status: 422,
    code: 'idempotency_key_reused',
    detail: 'This Idempotency-Key was used with another message, version or payload. Give each new call a new key.',
  });
}
