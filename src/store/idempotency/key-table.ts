import { sql } from 'kysely';
import type { Reply } from '../../dispatch/call.js';
import type { Database } from '../database.js';
import type { OwnTables } from '../own-tables.js';
import type { KeyedCall } from './keyed-call.js';

const sweepSize = 1000;

export interface KeyRecord {
  readonly fingerprint: string;
  readonly reply: Reply;
}

/** The stored answers. Given a message's own handle, they commit or vanish together with its other writes. */
export class KeyTable {
  constructor(private readonly database: Database<OwnTables>) {}

  async find(id: string, now: Date): Promise<KeyRecord | undefined> {
    const row = await this.database
      .selectFrom('keelson_idempotency')
      .select(['fingerprint', 'reply'])
      .where('id', '=', id)
      .where('expires_at', '>', now.toISOString())
      .executeTakeFirst();
    if (row === undefined || row.reply === null) return undefined;
    // Only `complete` writes this column.
    return { fingerprint: row.fingerprint, reply: JSON.parse(row.reply) as Reply };
  }

  /** PostgreSQL only. Marks a key as running until this transaction ends; `false` at once if another has. */
  async reserve(id: string): Promise<boolean> {
    const lock = BigInt(`0x${id.slice(0, 15)}`).toString();
    const taken = sql<{ taken: boolean }>`select pg_try_advisory_xact_lock(${lock}::bigint) as taken`;
    return (await taken.execute(this.database)).rows[0]?.taken === true;
  }

  /** Takes a key that is free or expired. If another transaction has claimed it, this waits for that one to end. */
  async claim(call: KeyedCall, now: Date, expires: Date): Promise<boolean> {
    const fresh = { fingerprint: call.fingerprint, reply: null, expires_at: expires.toISOString() };
    const { numInsertedOrUpdatedRows } = await this.database
      .insertInto('keelson_idempotency')
      .values({ ...call, ...fresh })
      .onConflict((conflict) =>
        conflict.column('id').doUpdateSet(fresh).where('keelson_idempotency.expires_at', '<=', now.toISOString()),
      )
      .executeTakeFirstOrThrow();
    return numInsertedOrUpdatedRows === 1n;
  }

  async complete(id: string, { status, headers, body }: Reply, expires: Date): Promise<void> {
    await this.database
      .updateTable('keelson_idempotency')
      .set({ reply: JSON.stringify({ status, headers, body }), expires_at: expires.toISOString() })
      .where('id', '=', id)
      .execute();
  }

  /** Deletes expired keys in small transactions, so that no message waits long behind it. */
  async sweep(): Promise<void> {
    const now = new Date().toISOString();
    for (;;) {
      const expired = await this.database
        .selectFrom('keelson_idempotency')
        .select('id')
        .where('expires_at', '<=', now)
        .limit(sweepSize)
        .execute();
      if (expired.length === 0) return;
      const ids = expired.map(({ id }) => id);
      await this.database
        .deleteFrom('keelson_idempotency')
        .where('id', 'in', ids)
        .where('expires_at', '<=', now)
        .execute();
    }
  }
}
