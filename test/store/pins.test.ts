import { version, type Api, type Caller } from 'keelson';
import { pins } from 'keelson/store';
import { expect, it } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { PinTable } from '../../src/store/pins/pin-table.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { notesApi, versions } from './notes-api.js';

const ann = { id: 'ann' };

async function served(api: Api, caller: Caller | undefined, version?: string): Promise<string | number> {
  const result = await api.dispatch({ message: 'Run', caller, version });
  return result.version ?? result.status;
}

describeOnEachDatabase('pins', (newDatabase) => {
  it('keep a caller on the version of its first call, on every instance', async () => {
    const url = await newDatabase();
    const [one, two] = [notesApi(url, { plugins: [pins()] }), notesApi(url, { plugins: [pins()] })];
    expect([await served(one, ann, '2'), await served(one, ann, '3'), await served(two, ann, '1')]).toEqual([
      '2.0.0',
      '3.0.0',
      '1.0.0',
    ]);
    expect([await served(one, ann), await served(two, ann)]).toEqual(['2.0.0', '2.0.0']);
  });

  it('agree when instances race for a first call', async () => {
    const url = await newDatabase();
    const instances = [1, 2, 3].map(() => notesApi(url, { plugins: [pins()], store: { timeoutMs: 30_000 } }));
    await Promise.all(instances.map((api) => served(api, undefined)));
    await Promise.all(instances.map((api, index) => served(api, ann, String(index + 1))));
    expect(new Set(await Promise.all(instances.map((api) => served(api, ann)))).size).toBe(1);
  });

  it('give a first call without a version the default, or the newest that is no prerelease', async () => {
    const url = await newDatabase();
    const withBeta = [...versions, version('4.0.0-beta.1', { released: '2025-04-01' }, [])];
    const latest = notesApi(url, { plugins: [pins({ unnamed: 'latest' })], versions: withBeta });
    expect(await served(notesApi(url, { plugins: [pins()] }), ann)).toBe('1.0.0');
    expect([await served(latest, ann), await served(latest, { id: 'bob' }), await served(latest, undefined)]).toEqual([
      '1.0.0',
      '3.0.0',
      '1.0.0',
    ]);
  });

  it('pin nobody by a call that lacks a required version', async () => {
    const url = await newDatabase();
    const [one, two] = [1, 2].map(() => notesApi(url, { plugins: [pins()], defaultVersion: 'required' })) as [Api, Api];
    expect([await served(one, ann), await served(two, ann, '2'), await served(one, ann)]).toEqual([
      400,
      '2.0.0',
      '2.0.0',
    ]);
  });

  it('pin nobody to a retired default, and move nobody off a retired pin', async () => {
    const url = await newDatabase();
    await served(notesApi(url, { plugins: [pins()] }), ann, '1');
    const retired = version('1.0.0', { released: '2025-01-01', deprecated: '2025-02-01', sunset: '2025-03-01' });
    const api = notesApi(url, { plugins: [pins()], versions: [retired, ...versions.slice(1)] });
    const bob = { id: 'bob' };
    expect([await served(api, ann), await served(api, bob)]).toEqual([410, 410]);
    expect([await served(api, bob, '2'), await served(api, bob)]).toEqual(['2.0.0', '2.0.0']);
  });

  it('tell apart callers whose ids are odd, very long, or equal in different tenants', async () => {
    const url = await newDatabase();
    const long = Array.from({ length: 2000 }, (_, index) => index ** 3).join();
    const callers = [
      ann,
      { id: 'ann', tenant: 'north' },
      { id: '\0' },
      { id: '\ud800' },
      { id: `${long}a` },
      { id: `${long}b` },
    ];
    const wanted = callers.map((_, index) => `${(index % 2) + 2}.0.0`);
    const [one, two] = [notesApi(url, { plugins: [pins()] }), notesApi(url, { plugins: [pins()] })];
    for (const [index, caller] of callers.entries()) await served(one, caller, wanted[index]);
    expect(await Promise.all(callers.map((caller) => served(two, caller)))).toEqual(wanted);
  });

  it('cost no query once known, and follow a move', async () => {
    const url = await newDatabase();
    const api = notesApi(url, { plugins: [pins({ refreshMs: 20 })] });
    await served(api, ann, '1');
    const database = await inspectDatabase<OwnTables>(url);
    await database.updateTable('keelson_pins').set({ version: '3.0.0' }).execute();
    expect(await served(api, ann)).toBe('1.0.0');
    await new PinTable(database).move({ caller: 'ann', tenant: '' }, '2.0.0');
    await expect.poll(() => served(api, ann), { timeout: 20_000 }).toBe('2.0.0');
  });
});
