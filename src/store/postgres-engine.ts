import { CompiledQuery, type QueryResult } from 'kysely';
import type { Pool, PoolClient, QueryConfig } from 'pg';
import { loadPeer } from '../dispatch/load-peer.js';
import type { Engine, Session } from './engine.js';
import { unstorableText } from './storable-text.js';
import { databaseDown } from './database-down.js';

/** "keelson" in ASCII. Releases that start side by side must agree on it, so it never changes. */
const migrationLock = 0x6b65656c736f6en;
/** A transaction whose process vanished without closing its socket gives up its locks after this long. */
const abandonedMs = 60_000;
/** The server gets this much longer to report its own timeout before the connection counts as dead. */
const graceMs = 500;
/** SQLSTATE: lost connections, deadlocks and lock waits, lack of resources, shutdowns and timeouts, a read-only standby. */
const passing = /^(08|40001|40P01|55P03|53|57|58|25006|25P03)/;

const ignore = (): void => {};

/** A pool of connections. Broken ones are replaced on demand, so an outage ends without a restart. */
export class PostgresEngine implements Engine {
  readonly #configured = new WeakSet<PoolClient>();
  readonly #broken = new WeakSet<PoolClient>();

  private constructor(
    private readonly pool: Pool,
    private readonly timeoutMs: number,
  ) {}

  static async open(connectionString: string, timeoutMs: number, connections: number): Promise<PostgresEngine> {
    const { default: pg } = await loadPeer('pg', 'A PostgreSQL database', () => import('pg'));
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, parseBigint);
    const pool = new pg.Pool({ connectionString, types, max: connections, connectionTimeoutMillis: timeoutMs });
    // An error event with no listener ends the process. The next query reports the same fault.
    pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
    return new PostgresEngine(pool, timeoutMs);
  }

  async read<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const client = await this.#connect();
    return this.#query<Row>(client, query, this.timeoutMs).finally(() => this.#release(client));
  }

  /** Outside a transaction a statement commits by itself, and the server's wait for its disk blocks no other call. */
  jot<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return this.read(query);
  }

  begin(): Promise<Session> {
    return this.#begin('', this.timeoutMs);
  }

  beginMigration(): Promise<Session> {
    const unhurried = 'set local statement_timeout = 0; set local idle_in_transaction_session_timeout = 0';
    return this.#begin(`${unhurried}; select pg_advisory_xact_lock(${migrationLock})`, undefined);
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  async #begin(prelude: string, timeoutMs: number | undefined): Promise<Session> {
    const client = await this.#connect();
    const query: Session['query'] = (compiled) => this.#query(client, compiled, timeoutMs);
    const rollback = async (): Promise<void> => {
      if (!this.#broken.has(client)) await query(CompiledQuery.raw('rollback')).catch(() => this.#broken.add(client));
      this.#release(client);
    };
    const rollbackAndThrow = async (error: unknown): Promise<never> => {
      await rollback();
      throw error;
    };

    await query(CompiledQuery.raw(`begin isolation level read committed; ${prelude}`)).catch(rollbackAndThrow);
    return {
      query,
      // After a failed statement a bare commit rolls back and reports success. The select fails instead.
      commit: () => query(CompiledQuery.raw('select 1; commit')).then(() => this.#release(client), rollbackAndThrow),
      rollback,
    };
  }

  async #connect(): Promise<PoolClient> {
    const client = await this.pool.connect().catch((error: unknown) => Promise.reject(databaseDown(error)));
    if (this.#configured.has(client)) return client;
    const settings = `set statement_timeout = ${this.timeoutMs}; set idle_in_transaction_session_timeout = ${abandonedMs}`;
    await this.#query(client, CompiledQuery.raw(settings), this.timeoutMs).catch((error: unknown) => {
      client.release(true);
      throw error;
    });
    this.#configured.add(client);
    return client;
  }

  #release(client: PoolClient): void {
    client.release(this.#broken.has(client));
  }

  async #query<Row>(
    client: PoolClient,
    query: CompiledQuery,
    timeoutMs: number | undefined,
  ): Promise<QueryResult<Row>> {
    if (this.#broken.has(client)) throw databaseDown(new Error('The connection was lost earlier in this transaction.'));
    const config: QueryConfig & { query_timeout?: number } = {
      text: query.sql,
      values: [...query.parameters],
      query_timeout: timeoutMs === undefined ? undefined : timeoutMs + graceMs,
    };
    try {
      const { rows = [], rowCount, command } = await client.query(config);
      const changesRows = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'].includes(command);
      // The query's author states the type of its rows.
      return { rows: rows as Row[], numAffectedRows: changesRows ? BigInt(rowCount ?? 0) : undefined };
    } catch (error) {
      // A TypeError is a parameter that pg could not write. Whatever else has no SQLSTATE came from the network.
      if (error instanceof TypeError) throw error;
      const state = error instanceof Error && 'severity' in error && 'code' in error ? String(error.code) : '08';
      if (/^(08|57P|25P03|25006)/.test(state)) this.#broken.add(client);
      if (isAboutText(state, error)) throw unstorableText();
      throw passing.test(state) ? databaseDown(error) : error;
    }
  }
}

/** `jsonb` refuses an escaped NUL by a state of its own, and half a surrogate pair as a syntax error. */
function isAboutText(state: string, error: unknown): boolean {
  const detail = error instanceof Error && 'detail' in error ? String(error.detail) : '';
  return state === '22P05' || (state === '22P02' && detail.includes('surrogate'));
}

/** pg gives a bigint column as text, where SQLite gives a number. */
function parseBigint(text: string): number | bigint {
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
