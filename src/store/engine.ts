import type { CompiledQuery, QueryResult } from 'kysely';

/** The kinds of database that the store runs on. */
export type Dialect = 'sqlite' | 'postgres';

/** One open transaction. It runs one query at a time, and must be ended exactly once. */
export interface Session {
  query<Row>(query: CompiledQuery): Promise<QueryResult<Row>>;
  /** Resolves once the writes are on disk. */
  commit(): Promise<void>;
  /** Never rejects: a connection that cannot roll back is closed, which does the same. */
  rollback(): Promise<void>;
}

/** A database, as far as SQLite and PostgreSQL differ. An outage rejects with the problem `unavailable`. */
export interface Engine {
  /** Reads what is committed, without waiting for writers. */
  read<Row>(query: CompiledQuery): Promise<QueryResult<Row>>;
  /** Commits one statement so that it outlives a crash of the process, though perhaps not a power cut just after it. */
  jot<Row>(query: CompiledQuery<Row>): Promise<QueryResult<Row>>;
  begin(): Promise<Session>;
  /** A transaction with no time limit, which only one process at a time can hold. */
  beginMigration(): Promise<Session>;
  close(): Promise<void>;
}
