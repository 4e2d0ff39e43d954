import type { CompiledQuery, QueryResult } from 'kysely';
import type { Engine, Session } from './engine.js';

const locksOrWrites = /\b(for (key )?share|update|insert into|delete from|merge into)\b/i;

/** Whatever is not plainly a select counts as a write, raw SQL included: a wrong guess that way only costs time. */
function onlyReads({ query, sql }: CompiledQuery): boolean {
  return query.kind === 'SelectQueryNode' && !locksOrWrites.test(sql);
}

/** A transaction that begins with its first write or locking read. Until then it holds no connection and no lock. */
export class Transaction {
  #session: Promise<Session> | undefined;
  #last: Promise<unknown> | undefined;
  #hasEnded = false;

  constructor(
    private readonly engine: Engine,
    session?: Session,
  ) {
    this.#session = session && Promise.resolve(session);
  }

  query<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if ((this.#session === undefined || this.#hasEnded) && onlyReads(query)) return this.engine.read(query);
    if (this.#hasEnded) {
      const remedy = 'Await every query, or use Store.database() for work that outlives its message.';
      return Promise.reject(new Error(`A write came after its transaction had ended. ${remedy}`));
    }
    return this.#inTurn((session) => session.query(query));
  }

  /** Gives no promise if nothing was written, so that a message that needs no storage stays synchronous. */
  end(how: 'commit' | 'rollback'): Promise<void> | undefined {
    if (this.#hasEnded) return undefined;
    this.#hasEnded = true;
    if (this.#session === undefined) return undefined;
    const ended = this.#inTurn((session) => session[how]());
    // A transaction that could not begin has nothing to roll back.
    return how === 'commit' ? ended : ended.catch(() => {});
  }

  /** Queries started side by side share one connection, so they run one after another. */
  #inTurn<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = (this.#session ??= this.engine.begin());
    const result = (this.#last ?? Promise.resolve()).then(() => session).then(work);
    this.#last = Promise.allSettled([session, result]);
    return result;
  }
}
