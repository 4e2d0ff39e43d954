import { callLog, health, metrics, timeout, tracing, type Plugin } from 'keelson';
import { queue } from 'keelson/queue';
import { socket } from 'keelson/socket';
import { Database, store } from 'keelson/store';
import { Counter, register } from 'prom-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addNote, createNotes, notesIn, type Tables } from '../store/notes-api.js';
import { sqliteFiles } from '../support/databases.js';
import { freePort } from '../support/free-port.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { as, listeningParcels, parcels, Ship, Weigh } from '../support/parcels.js';
import { exchange, gate, problem } from '../transports/exchange.js';

const json = { label: 'private' };

describe('callLog', () => {
  it('writes one line a call, without credentials or payloads', async () => {
    const { url, log } = await listeningParcels([callLog()]);
    const { headers } = await exchange(url, 'POST /parcels/private', { headers: as('ann@acme', '1') });
    await exchange(url, 'POST /api/private', { headers: { 'X-Key': 'private' }, json });
    const [served, refused, ...rest] = log.map((line) => JSON.parse(line));
    expect(served).toEqual({
      ...{ requestId: headers['request-id'], transport: 'http', version: '1.0.0', message: 'Ship' },
      ...{ caller: 'ann', tenant: 'acme', status: 201, ms: expect.any(Number), text: 'call' },
    });
    expect([refused.code, rest]).toEqual(['unauthorized', []]);
    expect(log.join()).not.toMatch(/private|secret/);
  });

  it('says so if the logger would drop its lines', () => {
    expect(() => parcels([callLog()], { logger: undefined })).toThrow(/logger: pino\(\)/);
  });
});

describe('timeout', () => {
  const newFile = sqliteFiles();

  it('aborts the signal, answers 503 and commits nothing, though the handler goes on', async () => {
    const url = await newFile();
    const [held, ended] = [gate(), gate()];
    let reason: unknown;
    const { api } = parcels([timeout({ callMs: 300 }), store({ url, schemaMigrations: [createNotes] })], {
      async script(_message, context) {
        const database = context.resolve<Database<Tables>>(Database);
        await addNote(database, 'before');
        await held.opened;
        reason = context.signal.reason;
        await addNote(database, 'after').finally(ended.open);
      },
    });
    await expect(api.send(Weigh, json)).rejects.toMatchObject({ status: 503, headers: { 'Retry-After': '1' } });
    held.open();
    await ended.opened;
    expect(reason).toMatchObject({ name: 'TimeoutError' });
    expect(await notesIn(await inspectDatabase<Tables>(url))).toEqual([]);
  });
});

describe('health', () => {
  it('tells alive from ready, without credentials or a version', async () => {
    let isWarm = false;
    const { url } = await listeningParcels([health({ checks: { cache: () => isWarm } })], {
      defaultVersion: 'required',
    });
    expect(await exchange(url, 'GET /health')).toMatchObject({ status: 200, body: { status: 'alive' } });
    expect(await exchange(url, 'GET /ready')).toMatchObject({ status: 503, body: { checks: { cache: false } } });
    isWarm = true;
    expect(await exchange(url, 'GET /ready')).toMatchObject({ status: 200, body: { checks: { cache: true } } });
    expect((await exchange(url, 'HEAD /ready/')).status).toBe(200);
    expect(await exchange(url, 'POST /health')).toMatchObject(problem(405, 'method_not_allowed'));
  });

  it('fails a check that throws or hangs, and does not tell why', async () => {
    const checks = { thrown: () => Promise.reject(new Error('hunter2')), hung: () => new Promise<boolean>(() => {}) };
    const { url } = await listeningParcels([health({ readyPath: '/readyz', checks })]);
    const { body, text } = await exchange(url, 'GET /readyz');
    expect(body.checks).toEqual({ thrown: false, hung: false });
    expect(text).not.toContain('hunter2');
  });

  it("stops startup if its path is a message's, or no path", () => {
    const routed: Plugin = { name: 'routed', register: (host) => host.route(Weigh, 'GET /health') };
    expect(() => parcels([health(), routed])).toThrow(/serves GET \/health.\n.*A message does too/);
    expect(() => parcels([health({ readyPath: '/is ready' })])).toThrow(/is no path/);
  });
});

describe('metrics', () => {
  it('counts by version and message on a port of its own, with no label from raw input', async () => {
    const port = await freePort();
    const { url, api } = await listeningParcels([metrics({ port })]);
    new Counter({ name: 'parcels_lost_total', help: 'Lost.' }).inc();
    onTestFinished(() => register.clear());
    await exchange(url, 'POST /api/sHiP', { headers: as('ann', '^1'), json });
    await exchange(url, 'POST /api/private', { headers: as('ann') });
    await exchange(url, 'POST /api/Ship', { headers: as('ann', 'private') });

    const { text } = await exchange(`http://127.0.0.1:${port}`, 'GET /metrics');
    expect(text.match(/^keelson_calls_total.*/gm)).toEqual([
      'keelson_calls_total{version="1.0.0",message="Ship",transport="http",status="201"} 1',
      'keelson_calls_total{version="2.0.0",message="none",transport="http",status="404"} 1',
      'keelson_calls_total{version="none",message="Ship",transport="http",status="400"} 1',
    ]);
    expect(text).toContain('keelson_call_duration_seconds_count{version="1.0.0",message="Ship"} 1');
    expect(text).toMatch(/^process_cpu_seconds_total .*^parcels_lost_total 1\n$/ms);
    expect((await exchange(url, 'GET /metrics')).status).toBe(404);

    await expect(parcels([metrics({ port })]).api.listen({ port: 0 })).rejects.toThrow(/cannot listen on 127.0.0.1/);
    await api.close();
    await expect(exchange(`http://127.0.0.1:${port}`, 'GET /metrics')).rejects.toThrow(/ECONNREFUSED/);
  });
});

describe('plugins with nothing to do', () => {
  it('leave a synchronous call synchronous', async () => {
    let outcome: unknown;
    const probe: Plugin = {
      name: 'probe',
      register() {},
      afterStart({ dispatcher }) {
        const call = { target: 'Weigh', versions: [], input: () => ({ body: json }), header: () => undefined };
        outcome = dispatcher.run({ ...call, transport: 'http' });
      },
    };
    const idle = [callLog(), tracing(), health(), timeout(), queue({ redisUrl: false }), socket({ redisUrl: false })];
    await parcels([...idle, probe]).api.send(Ship, json, { caller: { id: 'ann' } });
    expect(outcome).toMatchObject({ status: 200, body: json });
  });
});
