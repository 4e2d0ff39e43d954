import type { Reply } from '../dispatch/call.js';
import type { Awaitable, Exchange, Plugin } from '../dispatch/plugin.js';
import { requireCounts } from '../dispatch/require-counts.js';
import { Database, openDatabase } from './database.js';
import type { Engine } from './engine.js';
import { locate } from './location.js';
import { pointAtUnstorable } from './storable-text.js';
import type { QuerySource } from './store-connection.js';
import type { StoreOptions } from './store-options.js';
import { Store } from './store.js';
import { Transaction } from './transaction.js';

/** Has a transaction once its call is valid. An authenticator's writes must not hold a lock while a body is read. */
class MessageStorage implements QuerySource {
  transaction: Transaction | undefined = undefined;

  constructor(private readonly store: Store) {}

  engine(): Engine {
    return this.store.engine;
  }
}

/** Opens and migrates the database at start, and puts `Database` and `Store` in the container. */
export function store(options: StoreOptions = {}): Plugin {
  const { url = process.env.DATABASE_URL?.trim() || 'file:data/keelson.db', schemaMigrations = [] } = options;
  return {
    name: 'store',
    register(host) {
      requireCounts('store', { timeoutMs: options.timeoutMs, connections: options.connections });
      const whole = new Store(locate(url), { ...options, schemaMigrations });
      host.container
        .register(Store, { value: whole })
        .register(MessageStorage, { factory: () => new MessageStorage(whole), lifetime: 'scoped' })
        .register(Database, {
          factory: (scope) => openDatabase(whole.location.dialect, scope.resolve(MessageStorage)),
          lifetime: 'scoped',
        });
      host.wrap(inTransaction);
    },
    start: ({ container }) => container.resolve(Store).open(),
    stop: ({ container }) => container.resolve(Store).close(),
  };
}

/** Stays synchronous if the handler does. */
function inTransaction(exchange: Exchange, next: () => Awaitable<Reply>): Awaitable<Reply> {
  const storage = exchange.context.resolve(MessageStorage);
  const transaction = (storage.transaction = new Transaction(storage.engine()));
  try {
    const reply = next();
    if (!(reply instanceof Promise)) return commit(transaction, reply);
    return reply.then(
      (settled) => commit(transaction, settled),
      (error: unknown) => rollBack(transaction, error, exchange),
    );
  } catch (error) {
    return rollBack(transaction, error, exchange);
  }
}

function commit(transaction: Transaction, reply: Reply): Awaitable<Reply> {
  return transaction.end('commit')?.then(() => reply) ?? reply;
}

async function rollBack(transaction: Transaction, error: unknown, exchange: Exchange): Promise<never> {
  await transaction.end('rollback');
  throw pointAtUnstorable(error, () => exchange.input);
}
