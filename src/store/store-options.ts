import type { SchemaMigration } from './schema-migration.js';

export interface StoreOptions {
  /** `file:PATH` or `:memory:` for SQLite, or `postgres://...`. Defaults to `DATABASE_URL`, then `file:data/keelson.db`. */
  readonly url?: string;
  /** The project's own tables, oldest step first. */
  readonly schemaMigrations?: readonly SchemaMigration[];
  /** How long a call waits for a connection, a lock or a PostgreSQL statement before it gets 503. Defaults to 3000. */
  readonly timeoutMs?: number;
  /** The most connections to PostgreSQL that one instance opens. Defaults to 10. */
  readonly connections?: number;
}
