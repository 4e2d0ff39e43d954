import { resolve } from 'node:path';
import { describeApi } from '../../dispatch/api-description.js';
import { findBranded } from '../../dispatch/find-branded.js';
import { loadPeer } from '../../dispatch/load-peer.js';
import { ProjectError } from '../../shapes/project-error.js';
import type { Database } from '../../store/database.js';
import { locate, type Location } from '../../store/location.js';
import type { OwnTables } from '../../store/own-tables.js';
import { reasonFor } from '../../store/reason-for.js';
import { storeBrand } from '../../store/store-brand.js';
import type { Store } from '../../store/store.js';
import type { Version } from '../../versions/version.js';
import { defaultApiFile } from '../api-option.js';
import { loadApi } from '../load-api.js';
import { isFile } from '../loader/source-for.js';

export interface ProjectStore {
  readonly database: Database<OwnTables>;
  readonly label: string;
  /** `undefined` when there is only DATABASE_URL, and no project. */
  readonly versions: readonly Version[] | undefined;
}

/** Opens the project's database for `work`. No plugin is started, and the project's own tables are left alone. */
export async function withProjectStore(apiFile: string, work: (store: ProjectStore) => Promise<void>): Promise<void> {
  const { location, versions } = await findStore(apiFile);
  const { Store } = await loadPeer('kysely', 'keelson/store', () => import('../../store/store.js'));
  // Reports over much usage may take a while.
  const store = new Store(location, { timeoutMs: 60_000 });
  await store.open();
  try {
    await work({ database: store.database(), label: location.label, versions });
  } catch (cause) {
    if (!(cause instanceof Error && 'code' in cause && cause.code === 'unavailable')) throw cause;
    throw new Error(`The database ${location.label} did not answer: ${reasonFor(cause)}\n  Try again.`, { cause });
  } finally {
    await store.close();
  }
}

async function findStore(apiFile: string): Promise<{ location: Location; versions?: readonly Version[] }> {
  const url = process.env.DATABASE_URL?.trim();
  if (url && apiFile === defaultApiFile && !isFile(resolve(apiFile))) return { location: locate(url) };

  const { container, history } = describeApi((await loadApi(apiFile)).api);
  const store = findBranded<Store>(container, storeBrand);
  if (store !== undefined) return { location: store.location, versions: history.versions };
  if (url) return { location: locate(url), versions: history.versions };
  throw new ProjectError([
    `${apiFile} has no database.\n  Add store(), pins() and usage() from "keelson/store" to its plugins, or set DATABASE_URL.`,
  ]);
}
