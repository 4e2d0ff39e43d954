import {
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type Dialect as KyselyDialect,
  type Driver,
  type SelectModifierNode,
} from 'kysely';
import type { Dialect } from './engine.js';
import { StoreConnection, type QuerySource } from './store-connection.js';

/**
 * A Kysely instance on the store. Injected, it belongs to one message: everything from its first write or `forUpdate()`
 * on is one transaction, which commits before the answer is sent and rolls back on any error.
 */
export class Database<Tables = unknown> extends Kysely<Tables> {}

export function openDatabase<Tables>(dialect: Dialect, source: QuerySource): Database<Tables> {
  return new Database({ dialect: { ...languages[dialect], createDriver: () => driverFor(source) } });
}

/** SQLite has no row locks, and needs none: the comment makes the read take the one write lock. */
class LockingSqliteCompiler extends SqliteQueryCompiler {
  protected override visitSelectModifier(node: SelectModifierNode): void {
    if (node.rawModifier !== undefined || node.modifier === 'Distinct') super.visitSelectModifier(node);
    else this.append('/* for update */');
  }
}

const languages: Record<Dialect, Omit<KyselyDialect, 'createDriver'>> = {
  sqlite: {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new LockingSqliteCompiler(),
    createIntrospector: (database) => new SqliteIntrospector(database),
  },
  postgres: {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (database) => new PostgresIntrospector(database),
  },
};

function driverFor(source: QuerySource): Driver {
  const nothing = (): Promise<void> => Promise.resolve();
  let savepoints = 0;
  return {
    init: nothing,
    acquireConnection: () => Promise.resolve(new StoreConnection(source)),
    beginTransaction: (connection: StoreConnection, settings) => connection.begin(settings, `keelson_${++savepoints}`),
    commitTransaction: (connection: StoreConnection) => connection.end('commit'),
    rollbackTransaction: (connection: StoreConnection) => connection.end('rollback'),
    releaseConnection: nothing,
    destroy: nothing,
  };
}
