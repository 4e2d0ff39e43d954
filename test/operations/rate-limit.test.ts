import { rateLimit } from 'keelson';
import { socket } from 'keelson/socket';
import { describe, expect, it, onTestFinished } from 'vitest';
import { networkOf } from '../../src/operations/network-of.js';
import { eventually } from '../support/eventually.js';
import { as, listeningParcels, parcels, Weigh } from '../support/parcels.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { connect } from '../support/socket-client.js';
import { exchange, problem } from '../transports/exchange.js';

const json = { label: 'a' };

async function statuses(...calls: [url: string, headers: Record<string, string>][]) {
  const answers = [];
  for (const [url, headers] of calls) answers.push((await exchange(url, 'POST /api/Weigh', { headers, json })).status);
  return answers;
}

describe('rateLimit', () => {
  it('counts each caller over HTTP, batches and sockets, but not code', async () => {
    const { url, api } = await listeningParcels([
      rateLimit({ calls: 3, redisUrl: false }),
      socket({ redisUrl: false }),
    ]);
    const headers = as('ann@acme');
    const { call } = await connect(`${url}/api`, headers);
    const batch = [1, 2].map((id) => ({ jsonrpc: '2.0', id, method: 'Weigh', params: json }));
    await exchange(url, 'POST /api', { headers, json: batch });
    expect((await call('Weigh', json)).result).toMatchObject(json);

    const refused = await exchange(url, 'POST /api/Weigh', { headers, json });
    expect(refused).toMatchObject(problem(429, 'rate_limited'));
    expect(refused.headers['retry-after']).toMatch(/^([1-5]?\d|60)$/);
    expect((await call('Weigh', json)).error.data).toMatchObject({ status: 429, retryAfter: expect.any(Number) });
    expect(await statuses([url, as('ann@globex')], [url, as('bob@acme')], [url, {}])).toEqual([200, 200, 200]);
    expect(await api.send(Weigh, json, { headers })).toMatchObject(json);
  });

  it('lets a caller in again after the window', async () => {
    const { url } = await listeningParcels([rateLimit({ calls: 1, seconds: 1, redisUrl: false })]);
    await eventually(async () => expect(await statuses([url, {}], [url, {}])).toEqual([200, 429]));
    await eventually(async () => expect(await statuses([url, {}])).toEqual([200]));
  });

  it("counts strangers by address, and believes only the author's own proxies", async () => {
    const from = (chain: string) => ({ 'X-Forwarded-For': chain });
    const direct = (await listeningParcels([rateLimit({ calls: 1, redisUrl: false })])).url;
    expect(await statuses([direct, from('192.0.2.1')], [direct, from('192.0.2.2')])).toEqual([200, 429]);
    const { url } = await listeningParcels([rateLimit({ calls: 1, proxies: 1, redisUrl: false })]);
    const chains = ['192.0.2.1', '192.0.2.2', '192.0.2.9, 192.0.2.1'].map(from);
    expect(await statuses(...chains.map((headers): [string, Record<string, string>] => [url, headers]))).toEqual([
      200, 200, 429,
    ]);
  });

  it.each([
    [' 192.0.2.1:4711', '192.0.2.1'],
    ['::ffff:192.0.2.1', '192.0.2.1'],
    ['2001:DB8:0:1:a:b:c:d', '2001:db8:0:1::/64'],
    ['[2001:db8::1]:443', '2001:db8:0:0::/64'],
    ['fe80::1%eth0', 'fe80:0:0:0::/64'],
    ['unknown', undefined],
  ])('counts the address %s as %s', (address, network) => expect(networkOf(address)).toBe(network));

  it('stops startup for a limit that is no number', () => {
    expect(() => parcels([rateLimit({ calls: NaN })])).toThrow(/calls: NaN/);
  });
});

describeWithRedis('rateLimit with Redis', () => {
  it('counts over all instances, by instance while Redis is away, and together again after', async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.remove());
    const instance = async () => (await listeningParcels([rateLimit({ calls: 1, redisUrl: redis.url })])).url;
    const [one, two] = [await instance(), await instance()];
    let callers = 0;
    const round = (headers = as(`caller${callers++}`)) => statuses([one, headers], [two, headers], [two, headers]);

    expect(await round()).toEqual([200, 429, 429]);
    await redis.stop();
    expect(await round()).toEqual([200, 200, 429]);
    await redis.start();
    await eventually(async () => expect(await round()).toEqual([200, 429, 429]));
  });
});
