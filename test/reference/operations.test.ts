import { describe, expect, it, onTestFinished } from 'vitest';
import type { Tables } from '../../service/schema/tables.js';
import { sqliteFiles } from '../support/databases.js';
import { eventually } from '../support/eventually.js';
import { freePort } from '../support/free-port.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { runKeelson, serve, type Server } from '../support/keelson-process.js';
import { describeWithPostgres, startPostgres } from '../support/postgres.js';
import { describeWithRedis, startRedis, type Redis } from '../support/redis.js';
import { connect } from '../support/socket-client.js';
import { acme, customer, orderFor, quote, shopClient, type Answer, type Call } from './shop-client.js';

const later = { Prefer: 'respond-async' };
const newest = { ...acme, 'Api-Version': '3.0.0' };

async function start(env: Record<string, string>): Promise<Server> {
  const server = await serve({ env });
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  return server;
}

async function ownRedis(): Promise<Redis> {
  const redis = await startRedis();
  onTestFinished(() => redis.remove());
  return redis;
}

function outcomeOf(call: Call, { body }: Answer): Promise<Answer> {
  return eventually(async () => {
    const answer = await call(`GET ${body.url}`);
    expect(answer.headers.get('job-status')).toBe('done');
    return answer;
  });
}

describe('the shop without Redis', () => {
  const newFile = sqliteFiles();

  it('logs, measures and limits calls, and runs an asynchronous one at once', async () => {
    const port = await freePort();
    const server = await start({ DATABASE_URL: await newFile(), METRICS_PORT: String(port), RATE_LIMIT: '2/h' });
    const call = shopClient(server.url, '3.0.0');
    const created = await call('CreateCustomer', customer, later);
    const statuses = [created.status, (await call('GET /system')).status, (await call('GET /system')).status];
    expect(statuses).toEqual([201, 200, 429]);
    expect((await call('GET /ready')).body).toEqual({ status: 'ready', checks: { database: true } });
    expect(await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).toContain(
      'keelson_calls_total{version="3.0.0",message="GetSystemStatus",transport="http",status="429"} 1',
    );

    expect((await server.stop()).code).toBe(0);
    const lines = server.stdout.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
    const requestId = created.headers.get('request-id');
    const line = { msg: 'call', requestId, version: '3.0.0', message: 'CreateCustomer', caller: 'acme', status: 201 };
    expect(lines).toContainEqual(expect.objectContaining(line));
    expect(JSON.stringify(lines)).not.toMatch(/acme-key|kim@|Mill Lane/);
  });

  it.each<Record<string, string>>([{ RATE_LIMIT: 'lots' }, { METRICS_PORT: '70000' }, { REDIS_URL: 'localhost' }])(
    'refuses to start with %j',
    async (setting) => {
      const env = { DATABASE_URL: await newFile(), ...setting };
      const { code, stderr } = await runKeelson(['serve', '--port', '0'], { env });
      expect([code, stderr]).toEqual([1, expect.stringContaining(Object.keys(setting).join())]);
    },
  );
});

describeWithRedis('the shop with Redis', () => {
  const newFile = sqliteFiles();

  it('answers 503 only where Redis is needed, from the start or later, and recovers', async () => {
    const redis = await ownRedis();
    await redis.stop();
    const server = await start({ DATABASE_URL: await newFile(), REDIS_URL: redis.url, RATE_LIMIT: '100000' });
    const call = shopClient(server.url, '3.0.0');
    const { call: overSocket } = await connect(`${server.url}/api`, newest);

    for (const round of ['from the start', 'later']) {
      const refused = await call('CreateCustomer', customer, { ...later, 'Idempotency-Key': `"${round}"` });
      expect([refused.status, refused.body.code, refused.headers.get('retry-after')]).toEqual([
        503,
        'unavailable',
        '1',
      ]);
      expect((await call('CreateCustomer', customer)).status).toBe(201);
      expect((await overSocket('PriceQuote', quote)).result.total).toBe(805);
      expect((await call('GET /ready')).status).toBe(200);

      await redis.start();
      const accepted = await eventually(async () => {
        const answer = await call('CreateCustomer', customer, { ...later, 'Idempotency-Key': `"${round}"` });
        expect(answer.status).toBe(202);
        return answer;
      });
      expect((await outcomeOf(call, accepted)).body).toMatchObject(customer);
      await redis.stop();
      expect((await call(`GET ${accepted.body.url}`)).status).toBe(503);
    }
    expect([await server.stop(), server.stderr]).toEqual([{ code: 0, signal: null }, '']);
  });

  it('runs a queued call on the system that its header chose', async () => {
    const { url } = await start({ DATABASE_URL: await newFile(), REDIS_URL: (await ownRedis()).url });
    const call = shopClient(url, '3.0.0');
    for (const system of ['internal', 'external']) {
      const accepted = await call('GET /system', undefined, { ...later, 'X-System': system });
      expect((await outcomeOf(call, accepted)).body).toEqual({ system, merchant: 'acme' });
    }
  });

  it('drops nothing that it accepted when SIGTERM comes under load', async () => {
    const env = { DATABASE_URL: await newFile(), REDIS_URL: (await ownRedis()).url };
    const server = await start(env);
    const call = shopClient(server.url, '3.0.0');
    const order = orderFor((await call('CreateCustomer', customer)).body.id);
    const { call: overSocket, closed } = await connect(`${server.url}/api`, newest);

    const direct: string[] = [];
    const overFrames: string[] = [];
    const queued: Answer[] = [];
    async function overHttp(headers?: Record<string, string>): Promise<void> {
      for (let answer; (answer = await call('PlaceOrder', order, headers).catch(() => undefined));) {
        expect(answer.status).toBe(headers ? 202 : 201);
        if (headers) queued.push(answer);
        else direct.push(answer.body.id);
      }
    }
    async function overTheSocket(): Promise<void> {
      for (let frame; (frame = await overSocket('PlaceOrder', order));) {
        if (frame.error) expect(frame.error.data.status).toBe(503);
        else overFrames.push(frame.result.id);
      }
    }
    const load = Promise.all([1, 2, 3, 4].flatMap(() => [overHttp(), overHttp(later), overTheSocket()]));
    await eventually(() => expect(Math.min(direct.length, overFrames.length, queued.length)).toBeGreaterThan(15));
    expect(await server.stop()).toEqual({ code: 0, signal: null });
    await load;
    expect(await closed).toBe(1001);
    expect(server.output).not.toMatch(/"level":50/);

    const calls = 1 + direct.length + overFrames.length + queued.length;
    expect(server.stdout.match(/"transport":"(http|socket)"/g)).toHaveLength(calls);
    const { stdout } = await runKeelson(['usage', '--json'], { env });
    expect(stdout).toMatch(new RegExp(`"calls": ?${calls}\\b`));

    // Whatever ran was answered, and whatever was answered has run.
    const next = shopClient((await start(env)).url, '3.0.0');
    const answered = [...direct, ...overFrames];
    for (const job of queued) answered.push((await outcomeOf(next, job)).body.id);
    const stored = await (await inspectDatabase<Tables>(env.DATABASE_URL)).selectFrom('orders').select('id').execute();
    expect(stored.map(({ id }) => id).sort()).toEqual(answered.sort());
  }, 240_000);

  describeWithPostgres('and PostgreSQL', () => {
    it('is not ready while the database is away, and then runs the jobs that came meanwhile', async () => {
      const postgres = await startPostgres();
      onTestFinished(() => postgres.remove());
      const { url } = await start({ DATABASE_URL: await postgres.createDatabase(), REDIS_URL: (await ownRedis()).url });
      const call = shopClient(url, '3.0.0');
      await call('GET /system');

      await postgres.stop();
      expect([(await call('GET /health')).status, (await call('GET /ready')).status]).toEqual([200, 503]);
      const accepted = await call('CreateCustomer', customer, later);
      expect(accepted.status).toBe(202);
      await postgres.start();
      expect((await outcomeOf(call, accepted)).status).toBe(201);
      expect((await call('GET /customers')).body.customers).toHaveLength(1);
      expect((await call('GET /ready')).status).toBe(200);
    });
  });
});
