import { sql } from 'kysely';
import { openDatabase, type Database } from './database.js';
import type { Engine } from './engine.js';
import type { Location } from './location.js';
import { openEngine } from './open-engine.js';
import { storeBrand } from './store-brand.js';
import type { StoreOptions } from './store-options.js';

/** The api's database as a whole. A singleton in the container, for work that belongs to no message. */
export class Store {
  /** @internal */
  static readonly [storeBrand] = true;

  #engine: Engine | undefined;
  #probe: Promise<boolean> | undefined;

  /** @internal */
  readonly location: Location;
  readonly #options: StoreOptions;

  /** @internal */
  constructor(location: Location, options: StoreOptions = {}) {
    this.location = location;
    this.#options = options;
  }

  /** A handle on which each statement commits by itself, unless it is inside `transaction()`. */
  database<Tables = unknown>(): Database<Tables> {
    return openDatabase(this.location.dialect, { engine: () => this.engine });
  }

  /** Whether the database answers now. Never rejects, and calls made side by side share one query. */
  isReady(): Promise<boolean> {
    return (this.#probe ??= this.database()
      .selectNoFrom(sql.lit(1).as('one'))
      .execute()
      .then(
        () => true,
        () => false,
      )
      .finally(() => (this.#probe = undefined)));
  }

  /** @internal */
  get engine(): Engine {
    if (this.#engine !== undefined) return this.#engine;
    throw new Error(
      'The database is not open. It opens when store() starts, so list store() before plugins that use it.',
    );
  }

  /** @internal */
  async open(): Promise<void> {
    this.#engine = await openEngine(this.location, this.#options);
  }

  /** @internal */
  async close(): Promise<void> {
    await this.#engine?.close();
  }
}
