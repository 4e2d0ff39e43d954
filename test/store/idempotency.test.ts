import {
  Problem,
  type Api,
  type Caller,
  type DispatchRequest,
  type DispatchResult,
  type Plugin,
  type PluginHost,
  type Transport,
} from 'keelson';
import { idempotency } from 'keelson/store';
import { expect, it } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { addNote, gate, notesApi, notesIn, Run, type Script } from './notes-api.js';

const ann = { id: 'ann' };

/** Writes a row and answers with the number of its run, so a repeat that ran again shows. */
function counting(): Script {
  let runs = 0;
  return async (database) => {
    const run = ++runs;
    await addNote(database, String(run));
    return run;
  };
}

function keyed(api: Api, key: string, request: Partial<DispatchRequest> = {}): Promise<DispatchResult> {
  return api.dispatch({ message: 'Run', caller: ann, headers: { 'Idempotency-Key': key }, ...request });
}

const ranAs = (value: number): object => ({ status: 201, body: { value } });

describeOnEachDatabase('Idempotency-Key', (newDatabase, dialect) => {
  const countingApi = async (...plugins: Plugin[]): Promise<Api> =>
    notesApi(await newDatabase(), { script: counting(), plugins: [idempotency(), ...plugins] });

  it('gives a repeat the stored answer, quoted or bare, in any order of fields', async () => {
    const api = await countingApi();
    expect(await keyed(api, 'k\\1', { payload: { text: 'a\0', size: 1 } })).toMatchObject(ranAs(1));
    expect(await keyed(api, '"k\\\\1"', { payload: { size: 1, text: 'a\0' } })).toMatchObject(ranAs(1));
    expect(await keyed(api, '"another key"')).toMatchObject(ranAs(2));
    expect(await api.dispatch({ message: 'Run', caller: ann })).toMatchObject(ranAs(3));
  });

  it('refuses the same key with another message, version or payload', async () => {
    const api = await countingApi();
    await keyed(api, 'k');
    for (const other of [{ message: 'Other' }, { version: '2.0.0' }, { payload: { size: 2 } }]) {
      expect(await keyed(api, 'k', other)).toMatchObject({ status: 422, body: { code: 'idempotency_key_reused' } });
    }
  });

  it('refuses a key that is empty, repeated, unclosed, not ASCII or too long', async () => {
    const api = await countingApi();
    for (const key of ['', '""', 'a, b', '"a', 'é', 'k'.repeat(256)]) {
      expect(await keyed(api, key)).toMatchObject({ status: 400, body: { code: 'invalid_idempotency_key' } });
    }
  });

  it("keeps callers' and tenants' keys apart, and strangers' by their payloads", async () => {
    const api = await countingApi();
    const callers: (Caller | undefined)[] = [ann, { id: 'bob' }, { id: 'ann', tenant: 'north' }, undefined];
    for (const [index, caller] of [...callers.entries(), ...callers.entries()]) {
      expect(await keyed(api, 'k', { caller })).toMatchObject(ranAs(index + 1));
    }
    expect(await keyed(api, 'k', { caller: undefined, payload: { size: 1 } })).toMatchObject(ranAs(5));
  });

  it("ignores strangers' keys if told to", async () => {
    const api = notesApi(await newDatabase(), { script: counting(), plugins: [idempotency({ anonymous: false })] });
    const answers = [];
    for (const caller of [undefined, undefined, ann, ann]) answers.push(await keyed(api, 'k', { caller }));
    expect(answers).toMatchObject([1, 2, 3, 3].map(ranAs));
    const { url } = await api.listen({ port: 0 });
    expect(await (await fetch(`${url}/api`)).json()).toMatchObject({ anonymousIdempotency: false });
  });

  it('frees the key of a call that fails', async () => {
    const count = counting();
    const api = notesApi(await newDatabase(), {
      plugins: [idempotency()],
      async script(...args) {
        const run = await count(...args);
        if (run === 1) throw new Problem({ status: 402, code: 'declined' });
        return run;
      },
    });
    expect(await keyed(api, 'k')).toMatchObject({ status: 402 });
    expect(await keyed(api, 'k')).toMatchObject(ranAs(2));
    expect(await keyed(api, 'k')).toMatchObject(ranAs(2));
  });

  it("answers a concurrent repeat with 409, or on another instance of SQLite with the first's answer", async () => {
    const url = await newDatabase();
    const [running, release] = [gate(), gate()];
    const count = counting();
    const script: Script = (...args) => (running.open(), release.then(() => count(...args)));
    const [one, two] = [1, 2].map(() =>
      notesApi(url, { script, plugins: [idempotency()], store: { timeoutMs: 30_000 } }),
    ) as [Api, Api];
    await two.listen({ port: 0 });
    const first = keyed(one, 'k');
    await running;
    const elsewhere = keyed(two, 'k');
    expect(await keyed(one, 'k')).toMatchObject({ status: 409, body: { code: 'idempotency_in_progress' } });
    expect(await keyed(one, 'k', { payload: { size: 1 } })).toMatchObject({ status: 422 });
    if (dialect === 'postgres') {
      expect(await elsewhere).toMatchObject({ status: 409, body: { code: 'idempotency_in_progress' } });
    }
    release.open();
    expect(await first).toMatchObject(ranAs(1));
    expect(await (dialect === 'postgres' ? keyed(two, 'k') : elsewhere)).toMatchObject(ranAs(1));
    expect(await notesIn(await inspectDatabase(url))).toEqual(['1']);
  });

  it('lets a key expire, and deletes it', async () => {
    const url = await newDatabase();
    const api = notesApi(url, { script: counting(), plugins: [idempotency()] });
    await keyed(api, 'k');
    const database = await inspectDatabase<OwnTables>(url);
    const expire = database.updateTable('keelson_idempotency').set({ expires_at: '2000-01-01T00:00:00.000Z' });
    await expire.execute();
    expect(await keyed(api, 'k', { payload: { size: 2 } })).toMatchObject(ranAs(2));
    await expire.execute();
    await notesApi(url, { plugins: [idempotency()] }).send(Run, {});
    expect(await database.selectFrom('keelson_idempotency').selectAll().execute()).toEqual([]);
  });

  it('covers each call of a JSON-RPC batch by its place, equal calls included', async () => {
    const { url } = await (await countingApi()).listen({ port: 0 });
    const post = async (): Promise<unknown> => {
      const headers = { 'Content-Type': 'application/json', 'Idempotency-Key': 'k' };
      const body = JSON.stringify([1, 2].map((id) => ({ jsonrpc: '2.0', id, method: 'Run' })));
      return (await fetch(`${url}/api`, { method: 'POST', headers, body })).json();
    };
    const expected = [{ result: { value: 1 } }, { result: { value: 2 } }];
    expect([await post(), await post()]).toMatchObject([expected, expected]);
  });

  it('marks a replay over HTTP, and is advertised', async () => {
    const { url } = await (await countingApi()).listen({ port: 0 });
    const post = (): Promise<Response> =>
      fetch(`${url}/api/Run`, { method: 'POST', headers: { 'Idempotency-Key': 'k' } });
    const replayed = [await post(), await post()].map(({ headers }) => headers.get('idempotent-replayed'));
    expect(replayed).toEqual([null, 'true']);
    expect(await (await fetch(`${url}/api`)).json()).toMatchObject({ idempotency: true });
  });

  it('replays to api.send as an instance', async () => {
    const api = await countingApi();
    const send = (): Promise<unknown> => api.send(Run, {}, { caller: ann, headers: { 'Idempotency-Key': 'k' } });
    expect(await send()).toStrictEqual(await send());
  });

  it("runs a job once, in a key space of its own, and ignores a socket's handshake header", async () => {
    let host!: PluginHost;
    const api = await countingApi({ name: 'transport', register: (given) => void (host = given) });
    const run = async (transport: Transport, caller: Caller | undefined, key = 'k'): Promise<unknown> =>
      host.dispatcher.run({
        transport,
        target: 'Run',
        versions: ['1.0.0'],
        input: () => ({ body: {} }),
        header: (name) => (name === 'idempotency-key' ? key : undefined),
        trusted: { caller },
      });
    expect(await keyed(api, 'k')).toMatchObject(ranAs(1));
    expect(await Promise.all([run('queue', ann), run('queue', ann)])).toMatchObject([ranAs(2), ranAs(2)]);
    expect([await run('queue', undefined, 'j 2'), await run('queue', undefined, 'j 2')]).toMatchObject([
      ranAs(3),
      ranAs(3),
    ]);
    expect([await run('socket', ann), await run('socket', ann)]).toMatchObject([ranAs(4), ranAs(5)]);
  });

  it('stores the hashes that earlier releases did', async () => {
    const url = await newDatabase();
    await keyed(notesApi(url, { script: counting(), plugins: [idempotency()] }), 'k', {
      payload: { text: 'a', size: 1 },
    });
    const database = await inspectDatabase<OwnTables>(url);
    expect(await database.selectFrom('keelson_idempotency').selectAll().execute()).toMatchObject([
      {
        id: '2c1dea1a408338f1341f93f8eebf74aafbc4b98bae5245f6ce45e61d3ba99bd4',
        fingerprint: '89a414c93bf7275ff182a62401fd1236a000dd2fc784a86fec13b6a1f8b56c79',
        reply: '{"status":201,"body":{"value":1}}',
      },
    ]);
  });
});
