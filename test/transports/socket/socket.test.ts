import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type Request } from 'express';
import { version } from 'keelson';
import { socket, Sockets, type SocketOptions } from 'keelson/socket';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { as, listeningParcels, Parcel, parcels, v2, type ParcelsOptions } from '../../support/parcels.js';
import { describeWithRedis, startRedis } from '../../support/redis.js';
import { connect, refusedHandshake } from '../../support/socket-client.js';
import { exchange, gate, problem } from '../exchange.js';

const json = { label: 'a' };
const parcel = { label: 'a', grams: 7, seen: '' };

async function serveSocket(options?: SocketOptions, rest?: ParcelsOptions) {
  const served = await listeningParcels([socket({ redisUrl: false, ...options })], rest);
  return { ...served, endpoint: `${served.url}/api`, sockets: served.container.resolve(Sockets) };
}

describe("a socket's handshake", () => {
  it('fixes caller and version, and gives each call its own id and items', async () => {
    const ids = new Set<string>();
    const { endpoint } = await serveSocket({}, { script: (_, { id, items }) => (ids.add(id), items.set('left', 1)) });
    const { call, handshake } = await connect(`${endpoint}?api-version=1`, { 'X-Key': 'secret-ann' });
    expect(handshake).toMatchObject({ 'api-version': '1.0.0', 'request-id': expect.any(String) });
    const seen = JSON.stringify({ id: 'ann', items: { plan: { name: 'gold' } } });
    for (const weight of [1, 2])
      expect((await call('Ship', { ...json, weight })).result).toEqual({ ...json, weight, seen });
    expect(ids.size).toBe(2);
  });

  it('lets a stranger send anonymous messages only', async () => {
    const { call } = await connect((await serveSocket()).endpoint);
    expect((await call('Weigh', json)).result).toMatchObject(json);
    expect((await call('Ship', json)).error.data.code).toBe('unauthorized');
  });

  it('is refused with a problem for a bad origin, key, version or URL', async () => {
    const { endpoint, url } = await serveSocket({ origins: ['https://app.example.com'] });
    for (const Origin of ['https://other.example.com', 'null', 'http://127.0.0.1:1']) {
      expect(await refusedHandshake(endpoint, { Origin })).toMatchObject(problem(403, 'origin_not_allowed'));
    }
    expect(await refusedHandshake(endpoint, { 'X-Key': 'guess' })).toMatchObject(problem(401, 'unauthorized'));
    expect(await refusedHandshake(endpoint, as('ann', '9'))).toMatchObject({
      ...problem(400, 'unsupported_version'),
      headers: { 'api-supported-versions': '1.0.0, 2.0.0' },
    });
    expect(await refusedHandshake(`${endpoint}?a=%zz`)).toMatchObject(problem(400, 'malformed_url'));
    expect(await refusedHandshake(`${url}/elsewhere`)).toMatchObject(problem(404, 'not_found'));
    const keyless = await exchange(url, 'GET /api', { headers: { Connection: 'Upgrade', Upgrade: 'websocket' } });
    expect(keyless).toMatchObject(problem(400, 'malformed_request'));
    for (const Origin of [url, 'https://app.example.com']) await connect(endpoint, { Origin });
  });

  it("works in the author's own server, below a prefix", async () => {
    const custom = (request: Request) => request.get('X-Edition');
    const { api } = parcels([socket({ redisUrl: false })], { versionFrom: { custom } });
    const server = express().use('/shop', api.router).listen(0, '127.0.0.1');
    server.on(
      'upgrade',
      (request, connection, head) => api.upgrade(request, connection, head, '/shop') || connection.destroy(),
    );
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

    const { call } = await connect(`${url}/shop/api`, { 'X-Edition': '2', 'X-Forwarded-For': '192.0.2.1' });
    expect((await call('Weigh', parcel)).result).toMatchObject({ grams: 7 });
    expect((await refusedHandshake(`${url}/shop/api`, { 'X-Key': 'guess' })).status).toBe(401);
    await expect(connect(`${url}/api`)).rejects.toThrow(/hang up|ECONNRESET/);
  });

  it('stops startup for an origin that could never match', () => {
    expect(() => parcels([socket({ origins: ['https://app.example.com/'] })])).toThrow(/without paths/);
  });
});

describe('an open socket', () => {
  it('answers bad frames and stays open, but closes for one that is too large', async () => {
    const { endpoint } = await serveSocket({}, { limits: { bodyBytes: 500, batch: 2, depth: 4 } });
    const { socket, frames, closed } = await connect(endpoint);
    const call = { jsonrpc: '2.0', id: 1, method: 'Weigh', params: json };
    const sent = [
      '{',
      Buffer.from('{}'),
      JSON.stringify([call, call, call]),
      '['.repeat(20),
      `\uFEFF${JSON.stringify(call)}`,
    ];
    for (const [index, frame] of sent.entries()) {
      socket.send(frame);
      await eventually(() => expect(frames).toHaveLength(index + 1));
    }
    const codes = frames.map(({ error, result }) => error?.data.code ?? result.label);
    expect(codes).toEqual(['malformed_body', 'malformed_body', 'batch_too_large', 'body_too_deep', 'a']);
    socket.send(' '.repeat(501));
    expect(await closed).toBe(1009);
  });

  it('runs calls side by side, up to its limit', async () => {
    const { opened, open } = gate();
    const { call } = await connect((await serveSocket({ callsInFlight: 2 }, { script: () => opened })).endpoint);
    const held = [call('Weigh', json), call('Weigh', json)];
    expect((await call('Weigh', json)).error.data).toMatchObject({ status: 429, code: 'rate_limited' });
    open();
    expect(await Promise.all(held)).toMatchObject([{ result: json }, { result: json }]);
    expect((await call('Weigh', json)).result).toMatchObject(json);
  });

  it('is refused from the sunset of its version on', async () => {
    const ending = version('1.0.0', { released: '2025-01-01', deprecated: '2025-02-01', sunset: '2100-01-01' });
    const { call, handshake } = await connect((await serveSocket({}, { versions: [ending, v2] })).endpoint);
    expect(handshake.sunset).toBe('Fri, 01 Jan 2100 00:00:00 GMT');
    vi.setSystemTime('2100-01-02');
    onTestFinished(() => void vi.useRealTimers());
    expect((await call('Weigh', json)).error.data.code).toBe('version_retired');
  });

  it('aborts the calls of a peer that goes away', async () => {
    const began = gate();
    let reason: unknown;
    const script: ParcelsOptions['script'] = (_, { signal }) => {
      began.open();
      return once(signal, 'abort').then(() => (reason = signal.reason));
    };
    const { call, socket } = await connect((await serveSocket({}, { script })).endpoint);
    void call('Weigh', json);
    await began.opened;
    socket.terminate();
    await eventually(() => expect(reason).toMatchObject({ name: 'AbortError' }));
  });

  it('drops a peer that answers no ping, and keeps one that does', async () => {
    const { endpoint } = await serveSocket({ pingMs: 300 });
    const alive = await connect(endpoint);
    expect(await (await connect(endpoint, {}, { autoPong: false })).closed).toBe(1006);
    expect((await alive.call('Weigh', json)).result).toMatchObject(json);
  });

  it('drops a peer that does not read', async () => {
    const { endpoint, sockets, log } = await serveSocket({ unreadBytes: 1000 });
    (await connect(endpoint, as('ann'))).socket.pause();
    await eventually(() => {
      sockets.push({ id: 'ann' }, 'Moved', Parcel, { ...parcel, seen: 'x'.repeat(2 ** 21) });
      expect(log.join()).toContain('does not read');
    });
  });

  it('is closed at the end of its lifetime', async () => {
    expect(await (await connect((await serveSocket({ lifetimeMs: 20 })).endpoint)).closed).toBe(1001);
  });

  it('finishes a batch in flight when the api closes, and refuses what comes later', async () => {
    const [began, held] = [gate(), gate()];
    const { endpoint, api } = await serveSocket({}, { script: () => (began.open(), held.opened) });
    const [{ socket, call, frames, closed }, idle] = [await connect(endpoint), await connect(endpoint)];
    socket.send(JSON.stringify([1, 2].map((id) => ({ jsonrpc: '2.0', id, method: 'Weigh', params: json }))));
    await began.opened;
    const closing = api.close();
    expect(await idle.closed).toBe(1001);
    expect((await call('Weigh', json)).error.data.status).toBe(503);
    held.open();
    expect([await closed, frames]).toMatchObject([1001, [[{ result: json }, { result: json }]]]);
    await closing;
  });
});

describe('a push', () => {
  it("reaches each of a caller's sockets in its own version, and nobody else's", async () => {
    const { endpoint, sockets } = await serveSocket();
    const all = [as('ann@acme', '1'), as('ann@acme', '2'), as('ann@globex'), as('bob@acme'), {}];
    const peers = await Promise.all(all.map((headers) => connect(endpoint, headers)));
    const withMore = { ...parcel, cost: 1 };
    sockets.push({ id: 'ann', tenant: 'acme' }, 'Moved', Parcel, withMore);
    await Promise.all(peers.map(({ call }) => call('Weigh', json)));
    const frame = (params: object) => [{ jsonrpc: '2.0', method: 'Moved', params }];
    expect(peers.map(({ frames }) => frames)).toEqual([
      frame({ ...json, weight: 7, seen: '' }),
      frame(parcel),
      [],
      [],
      [],
    ]);
  });
});

describeWithRedis('a push through Redis', () => {
  it('reaches every instance once, stays local while Redis is away, and recovers', async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.remove());
    const [here, there] = [await serveSocket({ redisUrl: redis.url }), await serveSocket({ redisUrl: redis.url })];
    const [near, far] = [await connect(here.endpoint, as('ann')), await connect(there.endpoint, as('ann', '1'))];
    const push = (label: string) => here.sockets.push({ id: 'ann' }, 'Moved', Parcel, { ...parcel, label });
    const labels = ({ frames }: typeof near) => frames.map(({ params }) => params.label);

    push('first');
    await eventually(() => expect(far.frames).toMatchObject([{ params: { label: 'first', weight: 7 } }]));
    await redis.stop();
    push('local');
    await eventually(() => expect(labels(near)).toEqual(['first', 'local']));
    await redis.start();
    await eventually(() => (push('again'), expect(labels(far)).toContain('again')));
    expect(labels(far)).not.toContain('local');
  });
});
