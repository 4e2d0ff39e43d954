import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Queue as BullQueue } from 'bullmq';
import express from 'express';
import { Redis as Client } from 'ioredis';
import { Problem, version } from 'keelson';
import { Queue, queue, type QueueOptions } from 'keelson/queue';
import { socket } from 'keelson/socket';
import { idempotency, store } from 'keelson/store';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { prefersAsync } from '../../../src/transports/queue/prefers-async.js';
import { sqliteFiles } from '../../support/databases.js';
import { eventually } from '../../support/eventually.js';
import { as, listeningParcels, parcels, Ship, v1, v2, Weigh } from '../../support/parcels.js';
import { describeWithRedis, startRedis, type Redis } from '../../support/redis.js';
import { connect } from '../../support/socket-client.js';
import { exchange, gate, problem } from '../exchange.js';

const json = { label: 'a' };

function later(url: string, headers: object = as('ann'), line = 'POST /api/Ship', payload: object = json) {
  return exchange(url, line, { headers: { ...headers, Prefer: 'respond-async' }, json: payload });
}

function outcomeOf(url: string, location: string | undefined, headers: object = as('ann')) {
  return eventually(async () => {
    const answer = await exchange(url, `GET ${location}`, { headers: { ...headers } });
    expect(answer.headers['job-status']).toMatch(/done|dead/);
    return answer;
  });
}

describeWithRedis('the queue', () => {
  const newFile = sqliteFiles();
  let redis: Redis;
  let prefix = 'test';
  beforeAll(async () => void (redis = await startRedis()));
  beforeEach(() => void (prefix += '-'));
  afterAll(() => redis?.remove());
  const jobs = (options?: QueueOptions) => queue({ redisUrl: redis.url, prefix, backoffMs: 5, ...options });

  function inRedis(): BullQueue {
    const connection = new Client(redis.url);
    const bull = new BullQueue('jobs', { connection, prefix });
    onTestFinished(() => bull.close().then(() => connection.disconnect()));
    return bull;
  }

  it("answers 202, and then the call's own answer in the job's version", async () => {
    const { opened, open } = gate();
    const { url } = await listeningParcels([jobs()], { script: () => opened });
    const accepted = await later(url, as('ann', '1'), 'POST /parcels/caf%C3%A9?weight=7', {});
    const { location } = accepted.headers;
    expect(accepted).toMatchObject({
      status: 202,
      headers: { 'preference-applied': 'respond-async', 'api-version': '1.0.0', vary: expect.stringMatching(/Prefer/) },
      body: { url: location },
    });
    expect(await exchange(url, `GET ${location}`, { headers: as('ann') })).toMatchObject({
      status: 202,
      headers: { 'job-status': 'pending', 'retry-after': '1' },
      body: accepted.body,
    });
    open();
    expect(await outcomeOf(url, location, as('ann', '2'))).toMatchObject({
      status: 201,
      headers: { 'api-version': '1.0.0', 'job-status': 'done', 'cache-control': 'no-store' },
      body: { label: 'café', weight: 7 },
    });
  });

  it('shows the same caller and items, three constructors down, on every transport', async () => {
    const { url, api } = await listeningParcels([jobs(), socket({ redisUrl: false })]);
    const headers = as('ann@acme');
    const answers = [
      (await exchange(url, 'POST /api/Ship', { headers, json })).body,
      (await (await connect(`${url}/api`, headers)).call('Ship', json)).result,
      (await outcomeOf(url, (await later(url, headers)).headers.location, headers)).body,
      await api.send(Ship, json, { headers }),
    ];
    const seen = { id: 'ann', tenant: 'acme', items: { plan: { name: 'gold' } } };
    expect(answers.map((answer) => JSON.parse(answer.seen))).toEqual([seen, seen, seen, seen]);
  });

  it('queues nothing that is unauthenticated or invalid, and runs JSON-RPC and code at once', async () => {
    const { url, api, container } = await listeningParcels([jobs({ work: false })]);
    expect(await later(url, {})).toMatchObject(problem(401, 'unauthorized'));
    expect(await later(url, as('ann'), 'POST /api/Ship', { label: 1 })).toMatchObject(
      problem(400, 'validation_failed'),
    );
    const call = { jsonrpc: '2.0', id: 1, method: 'Ship', params: json };
    expect((await later(url, as('ann'), 'POST /api', call)).body.result).toMatchObject(json);
    expect(await api.send(Ship, json, { headers: { ...as('ann'), Prefer: 'respond-async' } })).toMatchObject(json);
    expect(await container.resolve(Queue).counts()).toEqual({ waiting: 0, running: 0, delayed: 0, dead: 0 });
  });

  it('stores plain JSON with a format number, and no credentials', async () => {
    const { url } = await listeningParcels([jobs({ work: false })]);
    const { body, headers } = await later(url, as('ann@acme', '1'), 'POST /parcels/a?weight=7&key=secret-ann', {});
    expect((await inRedis().getJob(body.id))?.data).toEqual({
      format: 1,
      requestId: headers['request-id'],
      message: 'Ship',
      version: '1.0.0',
      input: { body: {}, path: { label: 'a' }, query: { weight: ['7'] } },
      caller: { id: 'ann', tenant: 'acme' },
      items: [['plan', { name: 'gold' }]],
    });
  });

  it('lets only its caller read an outcome, and anyone with the URL an anonymous one', async () => {
    const { url } = await listeningParcels([jobs()]);
    const { location } = (await later(url, as('ann@acme'))).headers;
    await outcomeOf(url, location, as('ann@acme'));
    for (const headers of [as('bob@acme'), as('ann@globex'), as('ann'), {}]) {
      expect(await exchange(url, `GET ${location}`, { headers })).toMatchObject(problem(404, 'not_found'));
    }
    const wrongKey = await exchange(url, `GET ${location}`, { headers: { 'X-Key': 'guess' } });
    expect(wrongKey).toMatchObject(problem(401, 'unauthorized'));
    expect(await exchange(url, 'GET /api/jobs/events')).toMatchObject(problem(404, 'not_found'));
    expect(await exchange(url, `DELETE ${location}`)).toMatchObject(problem(405, 'method_not_allowed'));

    const anonymous = await later(url, {}, 'POST /api/Weigh');
    expect((await outcomeOf(url, anonymous.headers.location, {})).body).toMatchObject(json);
  });

  it('gives a URL that works below a prefix and another path', async () => {
    const { api } = parcels([jobs()], { path: '/rpc' });
    const server = express().use('/shop', api.router).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const { location } = (await later(url, as('ann'), 'POST /shop/parcels/a')).headers;
    expect(location).toMatch(/^\/shop\/rpc\/jobs\/job_/);
    expect((await outcomeOf(url, location)).status).toBe(201);
  });

  it('deletes an outcome when it expires', async () => {
    const ran = gate();
    const { url } = await listeningParcels([jobs({ keepMs: 1 })], { script: ran.open });
    const { body } = await later(url);
    await ran.opened;
    const bull = inRedis();
    await eventually(async () => expect(await bull.getJob(body.id)).toBeUndefined());
    expect((await exchange(url, `GET ${body.url}`, { headers: as('ann') })).status).toBe(404);
  });

  it("keeps few copies of outcomes among BullMQ's events", async () => {
    const { container } = await listeningParcels([jobs()]);
    const waiting = container.resolve(Queue);
    for (let sent = 0; sent < 100; sent++) await waiting.enqueue(Weigh, json);
    await eventually(async () => expect(await waiting.counts()).toMatchObject({ waiting: 0, running: 0 }));
    const client = new Client(redis.url);
    onTestFinished(() => client.disconnect());
    // Each job makes four events, and Redis trims them in blocks of at most a hundred.
    expect(await client.xlen(`${prefix}:jobs:events`)).toBeLessThan(150);
  });

  it('retries a failure but not a 4xx problem, and keeps a dead job', async () => {
    const runs: Record<string, number> = {};
    const { url, container, log } = await listeningParcels([jobs({ attempts: 3 })], {
      script({ label }) {
        runs[label] = (runs[label] ?? 0) + 1;
        if (label === 'heavy') throw new Problem({ status: 422, code: 'heavy', errors: [{ pointer: '/grams' }] });
        if (label === 'broken' || runs[label] < 3) throw new Error('the password is hunter2');
      },
    });
    const run = async (label: string) =>
      outcomeOf(url, (await later(url, as('ann', '1'), `POST /parcels/${label}?weight=1`, {})).headers.location);

    expect((await run('flaky')).status).toBe(201);
    const heavy = await run('heavy');
    expect(heavy).toMatchObject(problem(422, 'heavy'));
    expect(heavy.body.errors[0].pointer).toBe('/weight');
    const broken = await run('broken');
    expect(broken).toMatchObject({ ...problem(500, 'internal_error'), headers: { 'job-status': 'dead' } });
    expect(broken.text).not.toContain('hunter2');
    expect(runs).toEqual({ flaky: 3, heavy: 1, broken: 3 });
    expect(await container.resolve(Queue).counts()).toMatchObject({ dead: 1 });
    expect(log.filter((line) => line.includes('A job is dead'))).toHaveLength(1);
  });

  it('runs a job from before a deploy that added a version and retired its own', async () => {
    const before = await listeningParcels([jobs({ work: false })]);
    const { location } = (await later(before.url, as('ann', '1'), 'POST /parcels/a', { weight: 7 })).headers;
    const retired = version('1.0.0', { released: '2025-01-01', deprecated: '2025-02-01', sunset: '2025-03-01' });
    const versions = [retired, v2, version('3.0.0', { released: '2025-04-01' }, [])];
    const { url } = await listeningParcels([jobs()], { versions });
    expect((await later(url, as('ann', '1'))).status).toBe(410);
    expect((await outcomeOf(url, location)).body).toMatchObject({ weight: 7 });
  });

  it('leaves a job whose version, message or format it lacks, and uses up no attempt', async () => {
    const front = await listeningParcels([jobs({ work: false, attempts: 1 })]);
    const accepted = [await later(front.url), await later(front.url, as('ann', '1'), 'POST /api/Weigh')];
    const bull = inRedis();
    await bull.add('Ship', { format: 2 }, { jobId: 'future', attempts: 1 });

    const old = await listeningParcels([jobs()], { versions: [v1], withoutWeigh: true });
    const left = (lack: string) => old.log.filter((line) => line.includes(`lacks a job's ${lack}`)).length;
    await eventually(() => expect(Math.min(...['version', 'message', 'format'].map(left))).toBeGreaterThan(1));
    await old.api.close();
    const future = await bull.getJob('future');
    expect(future).toMatchObject({ attemptsMade: 0, data: { format: 2 } });
    expect(left('format')).toBeLessThanOrEqual(1 + (Date.now() - Number(future?.timestamp)) / 500);

    await listeningParcels([jobs()]);
    for (const { headers } of accepted) expect((await outcomeOf(front.url, headers.location)).body).toMatchObject(json);
  });

  it.each(['with', 'without'])('queues once for one Idempotency-Key, %s the store', async (mode) => {
    const stored = mode === 'with' ? [store({ url: await newFile() }), idempotency()] : [];
    const { url, container } = await listeningParcels([jobs({ work: false }), ...stored]);
    const send = (name: string, key: string) => later(url, { ...as(name), 'Idempotency-Key': key });
    const [first, repeat, other] = [await send('ann', 'k'), await send('ann', '"k"'), await send('bob', 'k')];
    expect([repeat.status, repeat.headers.location]).toEqual([202, first.headers.location]);
    expect(other.headers.location).not.toBe(first.headers.location);
    expect(await container.resolve(Queue).counts()).toMatchObject({ waiting: 2 });
  });

  it('takes jobs from code, with the items that are JSON', async () => {
    const seen: unknown[] = [];
    const { container, log } = parcels([jobs()], {
      script: (message, { caller, items, transport }) => seen.push([{ ...message }, caller, [...items], transport]),
    });
    const circle: unknown[] = [];
    circle.push(circle);
    const kept = ['kept', { list: [1, null] }] as const;
    const items = [kept, ['at', { when: new Date() }], ['circle', circle], [Symbol('token'), 'secret']] as const;
    const options = { caller: { id: 'ann' }, items, key: 'once' };
    const enqueue = (grams: number) => container.resolve(Queue).enqueue(Ship, { label: 'a', grams }, options);

    await expect(enqueue(1.5)).rejects.toMatchObject({ code: 'validation_failed' });
    expect(await enqueue(2)).toBe(await enqueue(2));
    await eventually(() => expect(seen).toEqual([[{ label: 'a', grams: 2 }, { id: 'ann' }, [kept], 'queue']]));
    expect(log.map((line) => JSON.parse(line).item)).toEqual(['at', 'circle']);
  });

  it('finishes a job in flight before it closes', async () => {
    const [began, held] = [gate(), gate()];
    const front = await listeningParcels([jobs({ work: false })]);
    const worker = await listeningParcels([jobs()], { script: () => (began.open(), held.opened) });
    const { location } = (await later(front.url)).headers;
    await began.opened;
    const closed = worker.api.close();
    setTimeout(held.open, 100);
    await closed;
    expect((await exchange(front.url, `GET ${location}`, { headers: as('ann') })).status).toBe(201);
  });

  it('answers 503 while Redis is silent, and queues a keyed retry once', async () => {
    const own = await startRedis();
    const admin = new Client(own.url);
    onTestFinished(() => (admin.disconnect(), own.remove()));
    const { url, container, log } = await listeningParcels([jobs({ redisUrl: own.url, work: false })]);
    const send = () => later(url, { ...as('ann'), 'Idempotency-Key': 'k' }, 'POST /parcels/private');
    await admin.call('client', 'pause', 60_000, 'write');
    expect(await send()).toMatchObject(problem(503, 'unavailable'));
    await admin.call('client', 'unpause');
    await eventually(async () => expect((await send()).status).toBe(202));
    expect(await container.resolve(Queue).counts()).toMatchObject({ waiting: 1 });
    expect(log.join()).not.toContain('private');
  });

  it('closes while Redis is away', async () => {
    const own = await startRedis();
    onTestFinished(() => own.remove());
    const { url, api } = await listeningParcels([jobs({ redisUrl: own.url })]);
    await outcomeOf(url, (await later(url)).headers.location);
    await own.stop();
    expect(await later(url)).toMatchObject(problem(503, 'unavailable'));
    await api.close();
  });
});

describe('the queue without Redis', () => {
  it('ignores the preference', async () => {
    const { url } = await listeningParcels([queue({ redisUrl: false })]);
    const { status, headers } = await later(url);
    expect([status, headers['preference-applied']]).toEqual([201, undefined]);
  });

  it("runs a handler's job in this process, as its caller, before it closes", async () => {
    const ran: unknown[] = [];
    const { api } = parcels([queue({ redisUrl: false })], {
      async script(_message, context) {
        if (context.transport === 'queue') ran.push([context.message, context.caller?.id, context.items.get('plan')]);
        else await context.resolve(Queue).enqueue(Weigh, json, context);
      },
    });
    await api.send(Ship, json, { headers: as('ann') });
    await api.close();
    expect(ran).toEqual([['Weigh', 'ann', { name: 'gold' }]]);
  });

  it('says so when code forgot the caller', async () => {
    const { container, log } = parcels([queue({ redisUrl: false })]);
    await container.resolve(Queue).enqueue(Ship, json);
    await eventually(() => expect(log.join()).toContain('A job needs a caller'));
  });

  it('names a faulty option, but never a password', () => {
    expect(() => parcels([queue({ attempts: 0 })])).toThrow(/attempts: 0/);
    for (const redisUrl of ['localhost:6379', 'redis://:hunter2/x@host', 'http://:hunter2@host']) {
      expect(() => parcels([queue({ redisUrl })])).toThrow(/^(?!.*hunter2).*is no Redis URL(?!.*hunter2)/s);
    }
  });
});

describe('the Prefer header', () => {
  it.each([
    'respond-async',
    'Respond-Async',
    'wait=10 , respond-async',
    'respond-async; a=b',
    'a="\\"",respond-async=""',
  ])('asks for a job with %s', (header) => expect(prefersAsync(header)).toBe(true));

  it.each([
    '',
    'respond-async-later',
    'a="b, respond-async, c"',
    'a; respond-async',
    'a=respond-async',
    'respond-async=no',
  ])('does not with %s', (header) => expect(prefersAsync(header)).toBe(false));
});
