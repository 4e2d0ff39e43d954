import { sql } from 'kysely';
import { ProjectError } from '../shapes/project-error.js';
import { openDatabase, type Database } from './database.js';
import type { Dialect, Engine } from './engine.js';
import type { Location } from './location.js';
import { ownMigrations, type OwnTables } from './own-tables.js';
import { reasonFor } from './reason-for.js';
import type { SchemaMigration } from './schema-migration.js';
import { Transaction } from './transaction.js';

type Owner = 'keelson' | 'project';

interface Step {
  readonly owner: Owner;
  readonly number: number;
  readonly migration: SchemaMigration;
}

/** Brings the schema up to date, all or nothing. Without a list, the project's tables are left as they are. */
export async function migrate(
  engine: Engine,
  location: Location,
  projectMigrations: readonly SchemaMigration[] | undefined,
): Promise<void> {
  const lists = new Map<Owner, readonly SchemaMigration[]>([['keelson', ownMigrations]]);
  if (projectMigrations !== undefined) lists.set('project', projectMigrations);
  if ((await pendingSteps(openDatabase(location.dialect, { engine: () => engine }), location, lists)).length === 0)
    return;

  const transaction = new Transaction(engine, await engine.beginMigration());
  const source = { engine: () => engine, transaction };
  try {
    const database = openDatabase<OwnTables>(location.dialect, source);
    // Asked again, as another instance may have migrated while this one waited for the lock.
    const steps = await pendingSteps(database, location, lists);
    await createLedger(database);
    for (const step of steps) {
      await apply(step, openDatabase(location.dialect, source), location);
      const { owner, number, migration } = step;
      const row = { owner, number, name: migration.name, applied_at: new Date().toISOString() };
      await database.insertInto('keelson_schema').values(row).execute();
    }
    await transaction.end('commit');
  } finally {
    await transaction.end('rollback');
  }
}

async function apply({ number, migration }: Step, database: Database, { dialect, label }: Location): Promise<void> {
  try {
    await migration.up(database, dialect);
  } catch (cause) {
    const fault = `Schema migration ${number}, "${migration.name}", failed on ${label}: ${reasonFor(cause)}`;
    throw new ProjectError([`${fault}\n  Nothing was changed. Mend it and start again.`], { cause });
  }
}

async function pendingSteps(
  database: Database<OwnTables>,
  { dialect, label }: Location,
  lists: ReadonlyMap<Owner, readonly SchemaMigration[]>,
): Promise<Step[]> {
  const applied = (await hasLedger(database, dialect))
    ? await database.selectFrom('keelson_schema').select(['owner', 'number', 'name']).orderBy('number').execute()
    : [];
  return [...lists].flatMap(([owner, migrations]) => {
    const done = applied.filter((row) => row.owner === owner);
    const stranger = done.find(({ number, name }) => migrations[number - 1]?.name !== name);
    if (stranger === undefined) {
      return migrations.map((migration, index) => ({ owner, number: index + 1, migration })).slice(done.length);
    }
    const had = `schema migration ${stranger.number}, "${stranger.name}"`;
    const listed = migrations[stranger.number - 1];
    const product = owner === 'keelson' ? 'Keelson' : 'this project';
    throw new ProjectError([
      listed === undefined
        ? `The database ${label} is from a newer release of ${product}: it has had ${had}, which this release does not know.\n  It was left untouched. Run the newer release, or name another database.`
        : `The database ${label} has had ${had}, but ${product} lists "${listed.name}" in that place.\n  It was left untouched. Put the list back in order, and add new steps at its end.`,
    ]);
  });
}

/** Not by `to_regclass`, whose cache misses a table that was made while this connection waited for the lock. */
async function hasLedger(database: Database<OwnTables>, dialect: Dialect): Promise<boolean> {
  const lookUp =
    dialect === 'sqlite'
      ? sql`(select name from sqlite_master where name = 'keelson_schema')`
      : sql`(select tablename from pg_tables where tablename = 'keelson_schema' and schemaname = current_schema())`;
  const { found } = await database.selectNoFrom(lookUp.as('found')).executeTakeFirstOrThrow();
  return found !== null;
}

function createLedger({ schema }: Database<OwnTables>): Promise<void> {
  return schema
    .createTable('keelson_schema')
    .ifNotExists()
    .addColumn('owner', 'text', (column) => column.notNull())
    .addColumn('number', 'integer', (column) => column.notNull())
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('applied_at', 'text', (column) => column.notNull())
    .addPrimaryKeyConstraint('keelson_schema_key', ['owner', 'number'])
    .execute();
}
