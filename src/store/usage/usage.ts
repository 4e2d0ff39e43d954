import { sql } from 'kysely';
import type { Plugin } from '../../dispatch/plugin.js';
import { requireCounts } from '../../dispatch/require-counts.js';
import { backgroundPlugin } from '../background-plugin.js';
import { Chore } from '../chore.js';
import type { Database } from '../database.js';
import type { OwnTables } from '../own-tables.js';
import { rowFor, Tally } from './tally.js';

const rowsPerWrite = 500;
const flushEarlyAt = 10_000;

export interface UsageOptions {
  /** How often the counts are written, and so how much of them a crash can lose. Defaults to 2000. */
  readonly flushMs?: number;
}

/** Counts calls by day, version, message and caller, for `keelson usage`. */
export function usage({ flushMs = 2000 }: UsageOptions = {}): Plugin {
  return backgroundPlugin('usage', (host, database) => {
    requireCounts('usage', { flushMs });
    const tally = new Tally();
    const chore = new Chore(
      'Writing usage',
      flushMs,
      host.logger,
      () => flush(tally, database),
      () => tally.size > 0,
    );
    host.observe(({ version, message, caller, transport }) => {
      // A job was counted as the call that queued it.
      if (version === undefined || message === undefined || transport === 'queue') return;
      const before = tally.size;
      tally.add({ version, message, caller, calls: 1, lastCall: Date.now() });
      if (before < flushEarlyAt && tally.size === flushEarlyAt) void chore.run();
    });
    return chore;
  });
}

/** What could not be written goes back into the tally. */
async function flush(tally: Tally, database: Database<OwnTables>): Promise<void> {
  const counts = tally.take();
  try {
    while (counts.length > 0) {
      await database
        .insertInto('keelson_usage')
        .values(counts.slice(0, rowsPerWrite).map(rowFor))
        .onConflict((conflict) =>
          conflict.columns(['day', 'version', 'message', 'caller', 'tenant']).doUpdateSet({
            calls: sql`keelson_usage.calls + excluded.calls`,
            last_call_at: sql`case when excluded.last_call_at > keelson_usage.last_call_at
              then excluded.last_call_at else keelson_usage.last_call_at end`,
          }),
        )
        .execute();
      counts.splice(0, rowsPerWrite);
    }
  } finally {
    for (const count of counts) tally.add(count);
  }
}
