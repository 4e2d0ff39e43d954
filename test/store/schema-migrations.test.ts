import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createApi } from 'keelson';
import { idempotency, pins, store, usage, type SchemaMigration } from 'keelson/store';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { describeOnEachDatabase, sqliteFiles } from '../support/databases.js';
import { freePort } from '../support/free-port.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { createNotes, notesApi, notesIn, versions } from './notes-api.js';

const seed: SchemaMigration = {
  name: 'seed',
  up: async (database) => void (await sql`insert into notes (text) values ('seeded')`.execute(database)),
};

async function start(url: string, schemaMigrations: SchemaMigration[]): Promise<void> {
  const api = notesApi(url, { store: { schemaMigrations } });
  await api.listen({ port: 0 }).finally(() => api.close());
}

describeOnEachDatabase('schema migrations', (newDatabase) => {
  it('run once each, however many instances start together', async () => {
    const url = await newDatabase();
    await Promise.all([1, 2, 3, 4].map(() => start(url, [createNotes])));
    await Promise.all([1, 2, 3, 4].map(() => start(url, [createNotes, seed])));
    expect(await notesIn(await inspectDatabase(url))).toEqual(['seeded']);
  });

  it('change nothing if one fails, and name it', async () => {
    const url = await newDatabase();
    const broken = { name: 'broken', up: () => Promise.reject(new Error('No such luck.')) };
    await start(url, [createNotes]);
    await expect(start(url, [createNotes, seed, broken])).rejects.toThrow(/migration 3, "broken".*No such luck/);
    expect(await notesIn(await inspectDatabase(url))).toEqual([]);
  });

  it('refuse a database from a newer release of the project, or one whose steps differ', async () => {
    const url = await newDatabase();
    await start(url, [createNotes, seed]);
    await expect(start(url, [createNotes])).rejects.toThrow(/newer release of this project.*2, "seed"/);
    await expect(start(url, [seed, createNotes])).rejects.toThrow(/1, "notes", but this project lists "seed"/);
  });

  it("refuse a database from a newer Keelson before running any of the project's steps", async () => {
    const url = await newDatabase();
    const database = await inspectDatabase<OwnTables>(url);
    const future = { owner: 'keelson', number: 99, name: 'future', applied_at: '2099-01-01T00:00:00.000Z' };
    await database.insertInto('keelson_schema').values(future).execute();
    await expect(start(url, [createNotes])).rejects.toThrow(/newer release of Keelson/);
    expect((await database.introspection.getTables()).map(({ name }) => name)).not.toContain('notes');
  });
});

describe('opening a database', () => {
  const newFile = sqliteFiles();

  it('leaves a file that is no database as it is', async () => {
    const url = await newFile();
    writeFileSync(url.slice(5), 'not a database\n'.repeat(100));
    await expect(start(url, [])).rejects.toThrow(/cannot be opened: file is not a database/);
    expect(readFileSync(url.slice(5), 'utf8')).toBe('not a database\n'.repeat(100));
  });

  it('leaves every write in the SQLite file itself on closing', async () => {
    const [url, copy] = [await newFile(), await newFile()];
    await start(url, [createNotes]);
    await start(url, [createNotes, seed]);
    copyFileSync(url.slice(5), copy.slice(5));
    expect(await notesIn(await inspectDatabase(copy))).toEqual(['seeded']);
  });

  it("leaves every byte of a newer release's file as it is", async () => {
    const url = await newFile();
    await start(url, [createNotes, seed]);
    const before = readFileSync(url.slice(5));
    await expect(start(url, [createNotes])).rejects.toThrow(/newer release/);
    expect(readFileSync(url.slice(5)).equals(before)).toBe(true);
  });

  it('says why PostgreSQL cannot be reached, without the password', async () => {
    const port = await freePort();
    const { message } = await start(`postgres://me:s3@cret@127.0.0.1:${port}/shop`, []).catch((error) => error);
    expect(message).toContain(`postgres://127.0.0.1:${port}/shop cannot be opened: connect ECONNREFUSED`);
    expect(message).not.toContain('cret');
  });

  it.each(['mysql://me:secret@localhost/shop', 'shop.db', 'file:', 'file:a.db?mode=ro', 'file://data/shop.db'])(
    'refuses the URL %s without repeating it',
    (url) =>
      expect(() => notesApi(url)).toThrow(/^The database URL \(DATABASE_URL, or the url of store\(\)\) names neither/),
  );

  it('lists plugins that stand before the store, and faulty options', () => {
    const plugins = [pins(), store({ url: ':memory:' }), idempotency({ keepMs: NaN }), usage({ flushMs: 0 })];
    expect(() => createApi({ title: 'Notes', versions, handlers: [], plugins })).toThrow(
      /pins\(\) needs a database.*idempotency\({ keepMs: NaN }\).*usage\({ flushMs: 0 }\)/s,
    );
  });
});
