import { onTestFinished } from 'vitest';
import type { Database } from '../../src/store/database.js';
import { locate } from '../../src/store/location.js';
import { Store } from '../../src/store/store.js';

/** A connection of the test's own, to see what was really committed. It is closed when the test ends. */
export async function inspectDatabase<Tables>(url: string): Promise<Database<Tables>> {
  const store = new Store(locate(url), { timeoutMs: 30_000 });
  await store.open();
  onTestFinished(() => store.close());
  return store.database();
}
