import type { SchemaMigration } from './schema-migration.js';

/**
 * The store's own tables. Instants are ISO 8601 text in UTC, which sorts by time in both databases. `caller` and `tenant`
 * are written by `storedName`, and are empty where there is none.
 */
export interface OwnTables {
  keelson_schema: { owner: string; number: number; name: string; applied_at: string };
  keelson_pins: { caller: string; tenant: string; version: string; pinned_at: string };
  /** Only ever added to: running instances notice a move by the number of rows. */
  keelson_pin_moves: { caller: string; tenant: string; version: string; moved_at: string };
  keelson_idempotency: {
    id: string;
    caller: string;
    tenant: string;
    fingerprint: string;
    /** JSON of `status`, `headers` and `body`. Null only inside the transaction that claimed the key. */
    reply: string | null;
    expires_at: string;
  };
  keelson_usage: {
    day: string;
    version: string;
    message: string;
    caller: string;
    tenant: string;
    calls: number;
    last_call_at: string;
  };
}

/** Released steps are never edited: add one at the end. */
export const ownMigrations: readonly SchemaMigration[] = [
  {
    name: 'pins, idempotency and usage',
    async up({ schema }) {
      await schema
        .createTable('keelson_pins')
        .addColumn('caller', 'text', (column) => column.notNull())
        .addColumn('tenant', 'text', (column) => column.notNull())
        .addColumn('version', 'text', (column) => column.notNull())
        .addColumn('pinned_at', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('keelson_pins_key', ['caller', 'tenant'])
        .execute();
      await schema
        .createTable('keelson_pin_moves')
        .addColumn('caller', 'text', (column) => column.notNull())
        .addColumn('tenant', 'text', (column) => column.notNull())
        .addColumn('version', 'text', (column) => column.notNull())
        .addColumn('moved_at', 'text', (column) => column.notNull())
        .execute();
      await schema
        .createTable('keelson_idempotency')
        .addColumn('id', 'text', (column) => column.notNull().primaryKey())
        .addColumn('caller', 'text', (column) => column.notNull())
        .addColumn('tenant', 'text', (column) => column.notNull())
        .addColumn('fingerprint', 'text', (column) => column.notNull())
        .addColumn('reply', 'text')
        .addColumn('expires_at', 'text', (column) => column.notNull())
        .execute();
      await schema.createIndex('keelson_idempotency_expiry').on('keelson_idempotency').column('expires_at').execute();
      await schema
        .createTable('keelson_usage')
        .addColumn('day', 'text', (column) => column.notNull())
        .addColumn('version', 'text', (column) => column.notNull())
        .addColumn('message', 'text', (column) => column.notNull())
        .addColumn('caller', 'text', (column) => column.notNull())
        .addColumn('tenant', 'text', (column) => column.notNull())
        .addColumn('calls', 'bigint', (column) => column.notNull())
        .addColumn('last_call_at', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('keelson_usage_key', ['day', 'version', 'message', 'caller', 'tenant'])
        .execute();
    },
  },
];
