import { Problem, type Plugin } from 'keelson';
import { Database, Store } from 'keelson/store';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { addNote, gate, notesApi, notesIn, Other, Run, type Tables } from './notes-api.js';

const refusal = new Problem({ status: 409, code: 'refused' });

describeOnEachDatabase("a message's transaction", (newDatabase, dialect) => {
  const committed = async (url: string): Promise<string[]> => notesIn(await inspectDatabase(url));

  it('commits before the answer, with queries that were started side by side', async () => {
    const url = await newDatabase();
    const api = notesApi(url, { script: (db) => Promise.all([addNote(db, 'a'), addNote(db, 'b'), notesIn(db)]) });
    await api.send(Run, {});
    expect(await committed(url)).toEqual(['a', 'b']);
  });

  it.each([
    ['a problem', refusal, 409],
    ['a fault', new Error('broken'), 500],
  ])('rolls back on %s, nested messages included', async (_, error, status) => {
    const url = await newDatabase();
    const api = notesApi(url, {
      async script(db, message, context) {
        await addNote(db, context.message);
        if (message instanceof Other) return;
        await context.send(Other, {});
        expect(await notesIn(db)).toEqual(['Other', 'Run']);
        throw error;
      },
    });
    await expect(api.send(Run, {})).rejects.toMatchObject(status === 500 ? { cause: error } : { status });
    expect(await committed(url)).toEqual([]);
  });

  it('rolls back when the answer cannot be given', async () => {
    const url = await newDatabase();
    const failing: Plugin = {
      name: 'failing',
      register: (host) => void host.hooks.afterHandle.add({ name: 'fail', invoke: () => Promise.reject(refusal) }),
    };
    await expect(notesApi(url, { script: (db) => addNote(db), plugins: [failing] }).send(Run, {})).rejects.toThrow();
    expect(await committed(url)).toEqual([]);
  });

  it('hides its writes from other messages, and does not make readers wait', async () => {
    const [written, release] = [gate(), gate()];
    const api = notesApi(await newDatabase(), {
      async script(db, message) {
        if (message instanceof Other) return (await notesIn(db)).length;
        await addNote(db);
        written.open();
        await release;
      },
    });
    const writing = api.send(Run, {});
    await written;
    expect(await api.send(Other, {})).toEqual({ value: 0 });
    release.open();
    await writing;
    expect(await api.send(Other, {})).toEqual({ value: 1 });
  });

  it("keeps one message's writes when another, interleaved with it, fails", async () => {
    const url = await newDatabase();
    const api = notesApi(url, {
      store: { timeoutMs: 30_000 },
      async script(db, { text = '' }) {
        await addNote(db, text);
        await new Promise(setImmediate);
        if (Number(text) % 2 === 1) throw refusal;
      },
    });
    await Promise.allSettled(Array.from({ length: 10 }, (_, index) => api.send(Run, { text: String(index) })));
    expect(await committed(url)).toEqual(['0', '2', '4', '6', '8']);
  });

  it('loses no update after forUpdate(), even between instances', async () => {
    const url = await newDatabase();
    const instances = [1, 2].map(() =>
      notesApi(url, {
        store: { timeoutMs: 30_000 },
        async script(db, message) {
          if (message instanceof Other) return addNote(db);
          const { stars } = await db.selectFrom('notes').select('stars').forUpdate().executeTakeFirstOrThrow();
          await new Promise(setImmediate);
          await db
            .updateTable('notes')
            .set({ stars: stars + 1 })
            .execute();
          return stars + 1;
        },
      }),
    );
    await instances[0]!.send(Other, {});
    const answers = await Promise.all(Array.from({ length: 30 }, (_, index) => instances[index % 2]!.send(Run, {})));
    expect(new Set(answers.map(({ value }) => value)).size).toBe(30);
  });

  it('undoes only the part inside a failed transaction() call', async () => {
    const url = await newDatabase();
    const api = notesApi(url, {
      async script(db) {
        await addNote(db, 'before');
        const part = db.transaction().execute(async (inner) => {
          await addNote(inner, 'inside');
          await addNote(inner, 'before');
        });
        await expect(part).rejects.toThrow(/unique/i);
        await db.transaction().execute((inner) => addNote(inner, 'after'));
      },
    });
    await api.send(Run, {});
    expect(await committed(url)).toEqual(['after', 'before']);
  });

  it('never acknowledges writes that a swallowed error has undone', async () => {
    const url = await newDatabase();
    const api = notesApi(url, { script: (db) => addNote(db).then(() => addNote(db).catch(() => {})) });
    const { status } = await api.dispatch({ message: 'Run' });
    expect([status, await committed(url)]).toEqual(dialect === 'sqlite' ? [201, ['note']] : [500, []]);
  });

  it('refuses a write that comes after the answer', async () => {
    let kept!: Database<Tables>;
    await notesApi(await newDatabase(), { script: (db) => void (kept = db) }).send(Run, {});
    await expect(addNote(kept)).rejects.toThrow(/after its transaction had ended/);
  });

  it('is not held by what is written before the payload is read', async () => {
    const url = await newDatabase();
    const early: Plugin = {
      name: 'early',
      register: (host) =>
        host.guard(async (context) => void (await addNote(context.resolve<Database<Tables>>(Database)))),
    };
    const { status } = await notesApi(url, { plugins: [early] }).dispatch({ message: 'Run', payload: { size: 9 } });
    expect([status, await committed(url)]).toEqual([400, ['note']]);
  });

  it('gives 503 to a message that waits too long for a lock, and then recovers', async () => {
    const [written, release] = [gate(), gate()];
    const url = await newDatabase();
    const slow = notesApi(url, {
      script: (db) =>
        addNote(db)
          .then(written.open)
          .then(() => release)
          .then(() => Promise.reject(refusal)),
    });
    const hasty = notesApi(url, { script: (db) => addNote(db), store: { timeoutMs: 1000 } });
    const holding = slow.dispatch({ message: 'Run' });
    await written;
    await expect(hasty.send(Run, {})).rejects.toMatchObject({ code: 'unavailable', headers: { 'Retry-After': '1' } });
    release.open();
    await holding;
    await hasty.send(Run, {});
    expect(await committed(url)).toEqual(['note']);
  });

  it.each(['a\0b', '\ud800', 'x\udc00'])('refuses the unstorable text %j at its pointer', async (text) => {
    const api = notesApi(await newDatabase(), { script: (db, message) => addNote(db, `Note: ${message.text}`) });
    expect(await api.dispatch({ message: 'Run', payload: { text } })).toMatchObject({
      status: 400,
      body: { code: 'validation_failed', errors: [{ pointer: '/text', code: 'unstorable_text' }] },
    });
  });

  it.each(['a\0b', '\ud800'])('keeps %j inside JSON, or refuses it where the type is jsonb', async (text) => {
    const type = sql.raw(dialect === 'postgres' ? 'jsonb' : 'text');
    const api = notesApi(await newDatabase(), {
      script: (db, message) => sql`select cast(${JSON.stringify(message)} as ${type})`.execute(db),
    });
    expect(await api.dispatch({ message: 'Run', payload: { text } })).toMatchObject(
      dialect === 'postgres' ? { status: 400, body: { errors: [{ pointer: '/text' }] } } : { status: 201 },
    );
  });

  it('gives back unusual text and large integers as they were stored', async () => {
    const row = { text: "\ufeff'; drop table notes; -- \\0 😀 \uffff\r\n", stars: Number.MAX_SAFE_INTEGER };
    const url = await newDatabase();
    await notesApi(url, { script: (db) => db.insertInto('notes').values(row).execute() }).send(Run, {});
    const database = await inspectDatabase<Tables>(url);
    expect(await database.selectFrom('notes').selectAll().execute()).toEqual([row]);
  });
});

describe('SQLite', () => {
  it('binds a boolean or a date, and refuses an object, where libsql would abort the process', async () => {
    const database = await inspectDatabase(':memory:');
    const { rows } = await sql`select ${true} as yes, ${new Date(0)} as at, ${Buffer.from('a')} as bytes`.execute(
      database,
    );
    expect(rows).toEqual([{ yes: 1, at: '1970-01-01T00:00:00.000Z', bytes: Buffer.from('a') }]);
    await expect(sql`select ${{}}`.execute(database)).rejects.toThrow(/cannot store this object/);
    await expect(sql`select ${2n ** 64n}`.execute(database)).rejects.toThrow(/cannot store this bigint/);
  });

  it('is ready only between start and close', async () => {
    let store!: Store;
    const grab: Plugin = { name: 'grab', register: (host) => void (store = host.container.resolve(Store)) };
    const api = notesApi(':memory:', { plugins: [grab] });
    expect(await store.isReady()).toBe(false);
    await api.send(Run, {});
    expect(await store.isReady()).toBe(true);
    await api.close();
    expect(await store.isReady()).toBe(false);
  });
});
