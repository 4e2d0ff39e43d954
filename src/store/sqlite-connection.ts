import { setTimeout as sleep } from 'node:timers/promises';
import type { CompiledQuery, QueryResult } from 'kysely';
import type Libsql from 'libsql';
import { databaseDown } from './database-down.js';

const maxStatements = 200;
const outage = /^SQLITE_(BUSY|LOCKED|IOERR|FULL|CANTOPEN|READONLY|NOMEM|PROTOCOL)/;

/** One libsql connection. It waits for other processes with timers, as SQLite's own waiting would block the thread. */
export class SqliteConnection {
  readonly #database: Libsql.Database;
  readonly #statements = new Map<string, Libsql.Statement>();

  constructor(database: Libsql.Database) {
    this.#database = database;
  }

  get inTransaction(): boolean {
    return this.#database.open && this.#database.inTransaction;
  }

  execute(sql: string, timeoutMs: number): Promise<void> {
    return this.#whenFree(() => void this.#database.exec(sql), timeoutMs);
  }

  query<Row>({ sql, parameters }: CompiledQuery, timeoutMs: number): Promise<QueryResult<Row>> {
    return this.#whenFree(() => {
      const statement = this.#prepare(sql);
      const values = parameters.map(bindable);
      // The query's author states the type of its rows.
      if (statement.reader) return { rows: statement.all(values).map(withBuffers) as Row[] };
      const { changes, lastInsertRowid } = statement.run(values);
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
    }, timeoutMs);
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  #prepare(sql: string): Libsql.Statement {
    const known = this.#statements.get(sql);
    if (known !== undefined) return known;
    const statement = this.#database.prepare(sql);
    if (this.#statements.size >= maxStatements) this.#statements.clear();
    this.#statements.set(sql, statement);
    return statement;
  }

  async #whenFree<T>(work: () => T, timeoutMs: number): Promise<T> {
    const deadline = performance.now() + timeoutMs;
    for (;;) {
      // libsql aborts the process when a closed connection is used.
      if (!this.#database.open) throw databaseDown(new Error('The database is closed.'));
      try {
        return work();
      } catch (error) {
        const code = error instanceof Error && 'code' in error ? String(error.code) : '';
        const mayWait = code.startsWith('SQLITE_BUSY') && performance.now() < deadline;
        if (!mayWait) throw outage.test(code) ? databaseDown(error) : error;
      }
      await sleep(1 + Math.random() * 4);
    }
  }
}

/** libsql aborts the process on a value that it does not know, and binds every number as a float. */
function bindable(value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value);
  throw new TypeError(
    `SQLite cannot store this ${typeof value}. Give it text (JSON.stringify makes some), a 64-bit number, a boolean, a Date or bytes.`,
  );
}

/** Bytes come back as a Buffer, as they do from PostgreSQL. */
function withBuffers(row: unknown): unknown {
  const columns = row as Record<string, unknown>; // libsql gives each row as a plain object.
  for (const name in columns) {
    const value = columns[name];
    if (value instanceof ArrayBuffer) columns[name] = Buffer.from(value);
  }
  return columns;
}
