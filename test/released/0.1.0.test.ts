import { join } from 'node:path';
import { check } from 'keelson/testing';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished } from 'vitest';
import api from '../../service/api.js';
import type { Tables } from '../../service/schema/tables.js';
import { globex, shopClient, type Answer } from '../reference/shop-client.js';
import { sqliteFiles } from '../support/databases.js';
import { eventually } from '../support/eventually.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { runKeelson, serve } from '../support/keelson-process.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { Release, type RecordedCall } from './release.js';

const release = new Release('0.1.0');
const { oldCustomer, otherCustomer, keyedOrder, finishedOutcome, queuedJob } = release.calls;

async function start(env: Record<string, string>): Promise<string> {
  const server = await serve({ env });
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  return server.url;
}

function repeat(url: string, { target, payload, headers }: RecordedCall): Promise<Answer> {
  return shopClient(url, undefined, headers)(target, payload);
}

describe('the SQLite file of 0.1.0', () => {
  const newFile = sqliteFiles();

  it('keeps its records, its pins and its idempotency key, and takes new writes', async () => {
    const env = release.restoreDatabase(await newFile());
    const url = await start(env);

    // These calls name no version, so each is answered in its merchant's pin.
    const customers = await shopClient(url)('GET /customers');
    expect(customers.headers.get('api-version')).toBe('1.0.0');
    expect(customers.body.customers).toEqual([oldCustomer.body, expect.objectContaining({ name: 'Jo Ek' })]);
    expect((await shopClient(url, undefined, globex)('GET /customers')).body.customers).toEqual([otherCustomer.body]);
    expect((await shopClient(url, '2.0.0')(`GET /orders/${keyedOrder.body.id}`)).body).toEqual(keyedOrder.body);

    const { status, body, headers } = await repeat(url, keyedOrder);
    expect([status, body, headers.get('idempotent-replayed')]).toEqual([201, keyedOrder.body, 'true']);
    const changed = { ...keyedOrder, payload: { ...keyedOrder.payload, currency: 'USD' } };
    expect((await repeat(url, changed)).body.code).toBe('idempotency_key_reused');
    expect((await repeat(url, oldCustomer)).status).toBe(201);

    const database = await inspectDatabase<Tables>(env.DATABASE_URL);
    expect((await sql`pragma integrity_check`.execute(database)).rows).toEqual([{ integrity_check: 'ok' }]);
    for (const table of ['ledger', 'receipts'] as const) {
      expect(await database.selectFrom(table).select('order_id').execute()).toEqual([{ order_id: keyedOrder.body.id }]);
    }
  });

  it('keeps its usage', async () => {
    const { stdout } = await runKeelson(['usage', '--json'], { env: release.restoreDatabase(await newFile()) });
    const { calls, versions } = JSON.parse(stdout);
    expect(calls).toBe(5);
    expect(versions.slice(0, 4)).toMatchObject([
      { version: '1.0.0', calls: 2, callers: [{ caller: 'acme' }], pinned: [{ caller: 'acme', tenant: 'acme' }] },
      { version: '1.1.0', calls: 1, messages: [{ message: 'CreateCustomer', calls: 1 }], pinned: [] },
      { version: '2.0.0', calls: 1, messages: [{ message: 'PlaceOrder', calls: 1 }], pinned: [] },
      { version: '3.0.0', calls: 1, callers: [{ caller: 'globex' }], pinned: [{ caller: 'globex' }] },
    ]);
  });
});

describeWithRedis('the jobs of 0.1.0', () => {
  const newFile = sqliteFiles();

  it('are run in the version that they were sent in, and read by their caller alone', async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.remove());
    await release.restoreRedis(redis.url);
    const url = await start({ ...release.restoreDatabase(await newFile()), REDIS_URL: redis.url });

    const finished = await repeat(url, finishedOutcome);
    expect([finished.status, finished.body]).toEqual([201, finishedOutcome.body]);

    const target = `GET ${queuedJob.body.url}`;
    const { status, body, headers } = await eventually(async () => {
      const answer = await shopClient(url, '3.0.0')(target);
      expect(answer.headers.get('job-status')).toBe('done');
      return answer;
    });
    expect([status, headers.get('api-version')]).toEqual([201, '1.0.0']);
    expect(body).toMatchObject({ ...queuedJob.payload, status: 'pending', total: 8.05 });
    expect((await shopClient(url, '3.0.0')(`GET /orders/${body.id}`)).body.total).toBe(805);
    expect((await shopClient(url, '3.0.0', globex)(target)).status).toBe(404);
  });
});

describe('the frozen contracts of 0.1.0', () => {
  it('are read, and still equal the shop', () => {
    expect(check(api, { released: join(release.folder, 'contracts') })).toMatchObject({
      findings: [],
      frozen: ['1.0.0', '1.1.0', '2.0.0', '3.0.0'],
    });
  });
});
