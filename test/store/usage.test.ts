import { usage } from 'keelson/store';
import { expect, it } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { readUsage } from '../../src/store/usage/read-usage.js';
import { rowFor, Tally } from '../../src/store/usage/tally.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { notesApi } from './notes-api.js';

const versions = ['1.0.0', '2.0.0', '3.0.0'].map((version) => ({ version, released: '2025-01-01', changes: [] }));
const ann = { id: 'ann', tenant: 'north' };

describeOnEachDatabase('usage', (newDatabase) => {
  it('adds up what instances count, which they write on closing', async () => {
    const url = await newDatabase();
    const instances = [1, 2].map(() => notesApi(url, { plugins: [usage({ flushMs: 3_600_000 })] }));
    for (const api of instances) {
      await api.dispatch({ message: 'run', version: '1', caller: ann });
      await api.dispatch({ message: 'Run', version: '1', caller: ann, payload: { size: 'wrong' } });
      await api.dispatch({ message: 'Other', version: '1' });
      await api.dispatch({ message: 'Other', version: '3', caller: { id: '"\0' } });
      await api.dispatch({ message: 'Nothing', version: '3' });
      await api.dispatch({ message: 'Run', version: '9' });
    }
    const database = await inspectDatabase<OwnTables>(url);
    expect((await readUsage(database, versions, 2)).calls).toBe(0);

    await Promise.all(instances.map((api) => api.close()));
    const report = await readUsage(database, versions, 2);
    expect(report).toMatchObject({
      calls: 8,
      versions: [
        {
          version: '1.0.0',
          calls: 6,
          share: 0.75,
          messages: [
            { message: 'Other', calls: 2 },
            { message: 'Run', calls: 4 },
          ],
        },
        { version: '2.0.0', calls: 0, share: 0, callers: [] },
        { version: '3.0.0', calls: 2, callers: [{ caller: '"\0', tenant: null, calls: 2 }] },
      ],
    });
    expect(report.versions[0]?.callers).toContainEqual({
      caller: 'ann',
      tenant: 'north',
      calls: 4,
      lastCall: expect.stringMatching(/Z$/),
    });
  });

  it('keeps what could not be written until it can be', async () => {
    const url = await newDatabase();
    const warnings: string[] = [];
    const logger = { info() {}, error() {}, warn: (_: object, text: string) => void warnings.push(text) };
    const api = notesApi(url, { plugins: [usage({ flushMs: 10 })], logger });
    const database = await inspectDatabase<OwnTables>(url);
    await database.schema.alterTable('keelson_usage').renameTo('away').execute();
    await api.dispatch({ message: 'Run' });
    await expect.poll(() => warnings, { timeout: 20_000 }).toEqual(['Writing usage failed, and will be retried.']);
    await database.schema.alterTable('away').renameTo('keelson_usage').execute();
    await expect.poll(async () => (await readUsage(database, versions, 2)).calls, { timeout: 20_000 }).toBe(1);
  });
});

it('counts callers together once memory is full, and days apart', () => {
  const tally = new Tally();
  const call = { version: '1.0.0', message: 'Run', calls: 1, lastCall: 0 };
  for (let index = 0; index < 50_100; index++) tally.add({ ...call, caller: { id: String(index) } });
  tally.add({ ...call, caller: { id: '0' }, lastCall: 86_400_000 });
  expect(tally.size).toBe(50_002);
  const pooled = tally
    .take()
    .filter(({ caller }) => typeof caller === 'symbol')
    .map(rowFor);
  expect(pooled).toMatchObject([
    { day: '1970-01-01', calls: 100 },
    { day: '1970-01-02', calls: 1 },
  ]);
});
