import { sql } from 'kysely';
import semver from 'semver';
import type { Version } from '../../versions/version.js';
import type { Database } from '../database.js';
import type { OwnTables } from '../own-tables.js';
import { readCaller, type Who } from '../stored-name.js';

export interface VersionUsage {
  readonly version: string;
  readonly status: 'current' | 'deprecated' | 'retired' | 'unknown';
  readonly deprecated: string | null;
  readonly sunset: string | null;
  readonly calls: number;
  /** Of all calls in the period, from 0 to 1. */
  readonly share: number;
  readonly messages: readonly { readonly message: string; readonly calls: number }[];
  /** Most recent first. */
  readonly callers: readonly (Who & { readonly calls: number; readonly lastCall: string })[];
  readonly pinned: readonly Who[];
}

/** What `keelson usage --json` prints. */
export interface UsageReport {
  /** The first day counted, in UTC. */
  readonly since: string;
  readonly calls: number;
  readonly versions: readonly VersionUsage[];
}

/** Sums the last `days` days, today included. Versions that only the database knows are listed too. */
export async function readUsage(
  database: Database<OwnTables>,
  versions: readonly Version[],
  days: number,
): Promise<UsageReport> {
  const since = dayOf(Date.now() - (days - 1) * 86_400_000);
  // PostgreSQL sums to a decimal, which pg would give as text.
  const sum = sql<number>`cast(sum(calls) as bigint)`.as('calls');
  const period = database
    .selectFrom('keelson_usage')
    .where('day', '>=', since)
    .select(['version', sum])
    .groupBy('version');
  const messages = await period.select('message').groupBy('message').orderBy('message').execute();
  const callers = await period
    .select(({ fn }) => ['caller', 'tenant', fn.max('last_call_at').as('lastCall')])
    .groupBy(['caller', 'tenant'])
    .orderBy('lastCall', 'desc')
    .execute();
  const pins = await database.selectFrom('keelson_pins').selectAll().orderBy('caller').orderBy('tenant').execute();

  const total = totalOf(messages);
  const names = new Set([...versions, ...messages, ...pins].map(({ version }) => version));
  return {
    since,
    calls: total,
    versions: semver.sort([...names]).map((name) => {
      const own = <Row extends { version: string }>(rows: readonly Row[]): Row[] =>
        rows.filter((row) => row.version === name);
      const [declared] = own(versions);
      return {
        version: name,
        status: statusOf(declared),
        deprecated: declared?.deprecated ?? null,
        sunset: declared?.sunset ?? null,
        calls: totalOf(own(messages)),
        share: total === 0 ? 0 : totalOf(own(messages)) / total,
        messages: own(messages).map(({ message, calls }) => ({ message, calls })),
        callers: own(callers).map((row) => ({ ...readCaller(row), calls: row.calls, lastCall: row.lastCall })),
        pinned: own(pins).map(readCaller),
      };
    }),
  };
}

/** A version whose end is announced counts as deprecated: its callers are the ones to reach. */
function statusOf(version: Version | undefined): VersionUsage['status'] {
  if (version === undefined) return 'unknown';
  if (version.sunset !== undefined && version.sunset <= dayOf(Date.now())) return 'retired';
  return (version.deprecated ?? version.sunset) === undefined ? 'current' : 'deprecated';
}

function totalOf(rows: readonly { calls: number }[]): number {
  return rows.reduce((total, { calls }) => total + calls, 0);
}

function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}
