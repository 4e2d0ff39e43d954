import { expect, it, onTestFinished } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { serve } from '../support/keelson-process.js';
import { describeWithPostgres, startPostgres } from '../support/postgres.js';
import { acme, customer, globex, quote, shopClient } from './shop-client.js';

describeWithPostgres('with PostgreSQL stopped', () => {
  it('calls that need it get 503, others work, and all recovers without a restart', async () => {
    const postgres = await startPostgres();
    onTestFinished(() => postgres.remove());
    const databaseUrl = await postgres.createDatabase();
    const server = await serve({ env: { DATABASE_URL: databaseUrl } });
    onTestFinished(async () => void (await server.stop()));
    const pinned = shopClient(server.url, undefined, acme);
    const { id } = (await pinned('CreateCustomer', customer)).body;

    // The server goes away under writes in flight.
    let isDown = false;
    const statuses = new Set<number>();
    const writers = Array.from({ length: 4 }, async () => {
      while (!isDown) statuses.add((await pinned('CreateCustomer', customer)).status);
    });
    await postgres.stop();
    isDown = true;
    await Promise.all(writers);
    expect([201, 503]).toEqual(expect.arrayContaining([...statuses]));

    const refusals = [
      await pinned('GetCustomer', { id }),
      await pinned('CreateCustomer', customer, { 'Idempotency-Key': 'k' }),
    ];
    for (const { status, headers, body } of refusals) {
      expect([status, body.code, headers.get('retry-after')]).toEqual([503, 'unavailable', '1']);
      expect(JSON.stringify(body)).not.toMatch(/ECONN|127\.0/);
    }
    expect((await shopClient(server.url, '3.0.0', {})('PriceQuote', quote)).status).toBe(200);
    expect((await pinned('GetSystemStatus')).headers.get('api-version')).toBe('3.0.0');
    // A new caller is served if it names a version. If not, its pin cannot be known, and none is guessed.
    expect((await shopClient(server.url, '2.0.0', globex)('GetSystemStatus')).status).toBe(200);
    expect((await shopClient(server.url, undefined, globex)('GetSystemStatus')).status).toBe(503);

    await postgres.start();
    await expect.poll(async () => (await pinned('GetCustomer', { id })).status, { timeout: 20_000 }).toBe(200);
    expect((await pinned('CreateCustomer', customer, { 'Idempotency-Key': 'k' })).status).toBe(201);
    expect(await server.stop()).toEqual({ code: 0, signal: null });

    const database = await inspectDatabase<OwnTables>(databaseUrl);
    for (const table of ['keelson_pins', 'keelson_usage'] as const) {
      const rows = await database.selectFrom(table).select('version').where('caller', '=', 'globex').execute();
      expect(rows).toEqual([{ version: '2.0.0' }]);
    }
  });
});
