import { CompiledQuery, type DatabaseConnection, type QueryResult, type TransactionSettings } from 'kysely';
import type { Engine } from './engine.js';
import { assertStorable } from './storable-text.js';
import { Transaction } from './transaction.js';

/** Where a `Database` sends its queries: into the transaction in hand, or else each into one of its own. */
export interface QuerySource {
  /** Asked for at each query, as a handle may be made before the database opens. */
  engine(): Engine;
  readonly transaction?: Transaction;
}

/** What Kysely takes for a connection. It holds nothing until `db.transaction()` is called on it. */
export class StoreConnection implements DatabaseConnection {
  #transaction: Transaction | undefined;
  #savepoint: string | undefined;

  constructor(private readonly source: QuerySource) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    assertStorable(query.parameters);
    const current = this.#transaction ?? this.source.transaction;
    if (current !== undefined) return current.query(query);

    const single = new Transaction(this.source.engine());
    try {
      const result = await single.query<Row>(query);
      await single.end('commit');
      return result;
    } finally {
      await single.end('rollback');
    }
  }

  streamQuery(): never {
    throw new Error('keelson/store does not stream rows. Read them in pages, with where() and limit().');
  }

  /** Inside a message's transaction, `db.transaction()` is a savepoint. */
  async begin({ isolationLevel, accessMode }: TransactionSettings, savepoint: string): Promise<void> {
    if (isolationLevel !== undefined || accessMode !== undefined) {
      throw new Error('keelson/store has one isolation level, read committed. Lock what you read with forUpdate().');
    }
    const { transaction } = this.source;
    const engine = this.source.engine();
    this.#transaction = transaction ?? new Transaction(engine, await engine.begin());
    this.#savepoint = transaction && savepoint;
    await transaction?.query(CompiledQuery.raw(`savepoint ${savepoint}`));
  }

  async end(how: 'commit' | 'rollback'): Promise<void> {
    const transaction = this.#transaction;
    if (transaction === undefined) return;
    if (this.#savepoint === undefined) {
      await transaction.end(how);
    } else {
      if (how === 'rollback') await transaction.query(CompiledQuery.raw(`rollback to ${this.#savepoint}`));
      await transaction.query(CompiledQuery.raw(`release ${this.#savepoint}`));
    }
    this.#transaction = undefined;
  }
}
