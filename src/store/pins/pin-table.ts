import type { InsertQueryBuilder, Kysely } from 'kysely';
import type { Database } from '../database.js';
import type { Engine } from '../engine.js';
import type { OwnTables } from '../own-tables.js';
import { anyone, type StoredCaller } from '../stored-name.js';

export interface PinRow extends StoredCaller {
  readonly version: string;
  readonly pinned_at: string;
}

/** The stored pins. A pin whose tenant is `anyone` was set before its caller's first call, which takes it over. */
export class PinTable {
  constructor(
    private readonly database: Database<OwnTables>,
    private readonly jot: Engine['jot'] = (query) => database.executeQuery(query),
  ) {}

  /** The pins of one caller's id, in every tenant. */
  withId(caller: string): Promise<PinRow[]> {
    return this.database
      .selectFrom('keelson_pins')
      .selectAll()
      .where('caller', '=', caller)
      .orderBy('tenant')
      .execute();
  }

  /** The caller's pin. If it has none it gets `first`; where instances race, all get the winner's. */
  async findOrAdd(who: StoredCaller, first: string | undefined): Promise<string | undefined> {
    const { caller, tenant } = who;
    const rows = await this.database
      .selectFrom('keelson_pins')
      .select(['tenant', 'version'])
      .where('caller', '=', caller)
      .where('tenant', 'in', [tenant, anyone])
      .execute();
    const own = rows.find((row) => row.tenant === tenant);
    if (own !== undefined) return own.version;
    const [waiting] = rows;
    if (waiting !== undefined) return this.#takeOver(who, waiting.version);
    if (first === undefined) return undefined;
    const added = await this.jot(insertion(this.database, who, first).compile());
    return added.rows[0]?.version;
  }

  /** `seen` serves if another instance has just taken the waiting pin over. */
  #takeOver(who: StoredCaller, seen: string): Promise<string> {
    return this.database.transaction().execute(async (transaction) => {
      const waiting = await transaction
        .deleteFrom('keelson_pins')
        .where((row) => row.and({ caller: who.caller, tenant: anyone }))
        .returning('version')
        .executeTakeFirst();
      const winner = await insertion(transaction, who, waiting?.version ?? seen).executeTakeFirstOrThrow();
      return winner.version;
    });
  }

  move({ caller, tenant }: StoredCaller, version: string): Promise<void> {
    const now = new Date().toISOString();
    return this.database.transaction().execute(async (transaction) => {
      await transaction
        .insertInto('keelson_pins')
        .values({ caller, tenant, version, pinned_at: now })
        .onConflict((conflict) => conflict.columns(['caller', 'tenant']).doUpdateSet({ version, pinned_at: now }))
        .execute();
      await transaction.insertInto('keelson_pin_moves').values({ caller, tenant, version, moved_at: now }).execute();
    });
  }

  /** Changes with every move, in whatever order moves commit and whatever the clocks say. */
  async countMoves(): Promise<number> {
    const { moves } = await this.database
      .selectFrom('keelson_pin_moves')
      .select(({ fn }) => fn.countAll<number>().as('moves'))
      .executeTakeFirstOrThrow();
    return moves;
  }
}

/** Adds a pin unless its caller has one, and returns the version that then stands. */
function insertion(
  database: Kysely<OwnTables>,
  { caller, tenant }: StoredCaller,
  version: string,
): InsertQueryBuilder<OwnTables, 'keelson_pins', { version: string }> {
  return database
    .insertInto('keelson_pins')
    .values({ caller, tenant, version, pinned_at: new Date().toISOString() })
    .onConflict((conflict) => conflict.columns(['caller', 'tenant']).doUpdateSet({ caller }))
    .returning('version');
}
