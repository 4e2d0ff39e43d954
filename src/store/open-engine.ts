import { ProjectError } from '../shapes/project-error.js';
import type { Engine } from './engine.js';
import type { Location } from './location.js';
import { migrate } from './migrate.js';
import { PostgresEngine } from './postgres-engine.js';
import { reasonFor } from './reason-for.js';
import { SqliteEngine } from './sqlite-engine.js';
import type { StoreOptions } from './store-options.js';

/** Connects and migrates, or says why it could not. */
export async function openEngine(
  location: Location,
  { schemaMigrations, timeoutMs = 3000, connections = 10 }: StoreOptions = {},
): Promise<Engine> {
  let engine: Engine | undefined;
  try {
    engine =
      location.dialect === 'sqlite'
        ? await SqliteEngine.open(location.target, timeoutMs)
        : await PostgresEngine.open(location.target, timeoutMs, connections);
    await migrate(engine, location, schemaMigrations);
    if (engine instanceof SqliteEngine) await engine.useWriteAheadLog();
    return engine;
  } catch (cause) {
    await engine?.close();
    if (cause instanceof ProjectError) throw cause;
    const remedy =
      location.dialect === 'sqlite'
        ? 'Check that the path names an SQLite file, or none yet, in a folder that this user may write to.'
        : 'Check that the server runs, that the database exists, and the user and password in the URL.';
    throw new ProjectError([`The database ${location.label} cannot be opened: ${reasonFor(cause)}\n  ${remedy}`], {
      cause,
    });
  }
}
