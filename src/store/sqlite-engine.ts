import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { CompiledQuery, QueryResult } from 'kysely';
import { loadPeer } from '../dispatch/load-peer.js';
import type { Engine, Session } from './engine.js';
import { inMemory } from './location.js';
import { Lock } from './lock.js';
import { SqliteConnection } from './sqlite-connection.js';
import { databaseDown } from './database-down.js';

const longestTimerMs = 2 ** 31 - 1;

/** Transactions take turns on one connection. Reads have another, so they never wait or see what is not committed. */
export class SqliteEngine implements Engine {
  readonly #lock = new Lock();
  #usesLog = false;

  private constructor(
    private readonly writer: SqliteConnection,
    private readonly reader: SqliteConnection,
    private readonly timeoutMs: number,
  ) {}

  static async open(path: string, timeoutMs: number): Promise<SqliteEngine> {
    const { default: Libsql } = await loadPeer('libsql', 'An SQLite database', () => import('libsql'));
    if (path !== inMemory) await mkdir(dirname(path), { recursive: true });
    const writer = new SqliteConnection(new Libsql(path));
    try {
      await writer.execute('pragma synchronous = full; pragma fullfsync = on; pragma foreign_keys = on', timeoutMs);
      return new SqliteEngine(writer, path === inMemory ? writer : new SqliteConnection(new Libsql(path)), timeoutMs);
    } catch (error) {
      writer.close();
      throw error;
    }
  }

  async read<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.reader !== this.writer) return this.reader.query(query, this.timeoutMs);
    // A database in memory has no second connection.
    await this.#takeTurn(this.timeoutMs);
    return this.reader.query<Row>(query, this.timeoutMs).finally(() => this.#lock.release());
  }

  /** Waiting for the disk blocks the thread. The log is one file, so the next transaction's commit syncs this too. */
  async jot<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const { writer, timeoutMs } = this;
    await this.#takeTurn(timeoutMs);
    try {
      await writer.execute('pragma synchronous = normal', timeoutMs);
      return await writer.query(query, timeoutMs);
    } finally {
      await writer.execute('pragma synchronous = full', timeoutMs).finally(() => this.#lock.release());
    }
  }

  begin(): Promise<Session> {
    return this.#begin(this.timeoutMs);
  }

  beginMigration(): Promise<Session> {
    return this.#begin(longestTimerMs);
  }

  /** Lets readers run beside the writer. It changes the file, so it waits until that is known to be this release's. */
  async useWriteAheadLog(): Promise<void> {
    await this.writer.execute('pragma journal_mode = wal', longestTimerMs);
    this.#usesLog = true;
  }

  async close(): Promise<void> {
    // libsql leaves the log unmerged on closing, so a copy of the file alone would lack the last writes.
    if (this.#usesLog) await this.writer.execute('pragma wal_checkpoint(truncate)', 0).catch(() => {});
    if (this.reader !== this.writer) this.reader.close();
    this.writer.close();
  }

  async #takeTurn(timeoutMs: number): Promise<void> {
    if (await this.#lock.take(timeoutMs)) return;
    throw databaseDown(new Error(`Other transactions kept SQLite's one writer busy for ${timeoutMs} ms.`));
  }

  async #begin(timeoutMs: number): Promise<Session> {
    const { writer } = this;
    const deadline = performance.now() + timeoutMs;
    const rollback = async (): Promise<void> => {
      if (writer.inTransaction) await writer.execute('rollback', timeoutMs).catch(() => writer.close());
      this.#lock.release();
    };
    const rollbackAndThrow = async (error: unknown): Promise<never> => {
      await rollback();
      throw error;
    };

    await this.#takeTurn(timeoutMs);
    await writer.execute('begin immediate', deadline - performance.now()).catch(rollbackAndThrow);
    return {
      // After some errors SQLite rolls back by itself, and later statements would each commit alone.
      query: (query) =>
        writer.inTransaction
          ? writer.query(query, timeoutMs)
          : Promise.reject(new Error('SQLite rolled this transaction back after an earlier error.')),
      commit: () => writer.execute('commit', timeoutMs).then(() => this.#lock.release(), rollbackAndThrow),
      rollback,
    };
  }
}
