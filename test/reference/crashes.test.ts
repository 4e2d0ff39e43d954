import { expect, it, onTestFinished } from 'vitest';
import type { Tables } from '../../service/schema/tables.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { serve, type Server } from '../support/keelson-process.js';
import { customer, email, oldAddress, orderFor, shopClient } from './shop-client.js';

async function start(databaseUrl: string): Promise<Server> {
  const server = await serve({ env: { DATABASE_URL: databaseUrl, LOG_LEVEL: 'warn' } });
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  return server;
}

describeOnEachDatabase('after kill -9', (newDatabase) => {
  it('a customer created at 1.0.0 is read at 3.0.0, and its merchant is still pinned', async () => {
    const databaseUrl = await newDatabase();
    const before = await start(databaseUrl);
    const { body } = await shopClient(before.url, '1.0.0')('POST /customers', {
      name: 'Kim Lee Berg',
      email,
      address: oldAddress,
    });
    await before.stop('SIGKILL');

    const { url } = await start(databaseUrl);
    const { id, createdAt } = body;
    expect((await shopClient(url, '3.0.0')(`GET /customers/${id}`)).body).toEqual({
      ...customer,
      id,
      phone: null,
      createdAt,
    });
    expect((await shopClient(url)(`GET /customers/${id}`)).body).toEqual(body);
  });

  it('no acknowledged order is lost and none is doubled, with two instances on one database', async () => {
    const databaseUrl = await newDatabase();
    const servers = await Promise.all([start(databaseUrl), start(databaseUrl)]);
    const order = orderFor((await shopClient(servers[0].url, '3.0.0')('CreateCustomer', customer)).body.id);
    const place = (server: Server, key: string) =>
      shopClient(server.url, '3.0.0')('PlaceOrder', order, { 'Idempotency-Key': key });

    // Each instance is killed in mid-stream, while it has other writes in flight.
    const sent: string[] = [];
    const acknowledged = new Map<string, string>();
    async function writeUntilKilled(server: Server, killAt: number): Promise<void> {
      for (;;) {
        const key = `key-${sent.length}`;
        sent.push(key);
        const answer = await place(server, key).catch(() => undefined);
        if (answer === undefined) return;
        expect([201, 503]).toContain(answer.status);
        if (answer.status === 201) acknowledged.set(key, answer.body.id);
        if (acknowledged.size >= killAt) await server.stop('SIGKILL');
      }
    }
    await Promise.all(
      servers.flatMap((server, index) => Array.from({ length: 8 }, () => writeUntilKilled(server, 30 * (index + 1)))),
    );
    expect(sent.length).toBeGreaterThan(acknowledged.size);

    const revived = await start(databaseUrl);
    const database = await inspectDatabase<Tables>(databaseUrl);
    const stored = async (): Promise<string[]> =>
      (await database.selectFrom('orders').select('id').execute()).map(({ id }) => id);
    expect(await stored()).toEqual(expect.arrayContaining([...acknowledged.values()]));

    const retried: string[] = [];
    for (const key of sent) {
      const { status, body } = await place(revived, key);
      expect([status, body.id]).toEqual([201, acknowledged.get(key) ?? expect.any(String)]);
      retried.push(body.id);
    }
    expect((await stored()).sort()).toEqual(retried.sort());
    for (const table of ['ledger', 'receipts'] as const) {
      expect(await database.selectFrom(table).select('order_id').execute()).toHaveLength(sent.length);
    }
  }, 120_000);
});
