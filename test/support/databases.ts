import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { describeWithPostgres, startPostgres, type Postgres } from './postgres.js';

/** Gives the URL of a new, empty database. Call it in a test or a hook. */
export type NewDatabase = () => Promise<string>;

/** SQLite files that are deleted after the enclosing suite. */
export function sqliteFiles(): NewDatabase {
  let folder: string;
  let files = 0;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'keelson-sqlite-'))));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return async () => `file:${join(folder, `${++files}.db`)}`;
}

/** Runs the same suite on SQLite and on PostgreSQL. */
export function describeOnEachDatabase(
  title: string,
  body: (newDatabase: NewDatabase, dialect: 'sqlite' | 'postgres') => void,
): void {
  describe(`${title} on SQLite`, () => body(sqliteFiles(), 'sqlite'));

  describeWithPostgres(`${title} on PostgreSQL`, () => {
    let postgres: Postgres;
    beforeAll(async () => void (postgres = await startPostgres()));
    afterAll(() => postgres?.remove());
    body(() => postgres.createDatabase(), 'postgres');
  });
}
