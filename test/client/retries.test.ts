import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Plugin } from 'keelson';
import { createClient } from 'keelson/client';
import { idempotency, store } from 'keelson/store';
import { afterAll, describe, expect, it } from 'vitest';
import { CreateCustomer, GetCustomer, ListCustomers } from '../../contracts/customers.js';
import { PriceQuote } from '../../contracts/quotes.js';
import versions from '../../migrations/index.js';
import { customer, quote } from './payloads.js';
import { proxy, refusalOf, serveRelease, type Turn } from './servers.js';

const folder = mkdtempSync(join(tmpdir(), 'keelson-client-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const everyone: Plugin = { name: 'everyone', register: (host) => host.authenticate(() => ({ id: 'kim' })) };
let databases = 0;

function keyed(version: string, options?: { anonymous: boolean }) {
  const plugins = [everyone, store({ url: `file:${join(folder, `${++databases}.db`)}` }), idempotency(options)];
  return serveRelease(version, { plugins });
}

/** Gives the calls these turns, and all later ones and discovery to `url`. */
const scripted = (url: string, ...turns: Turn[]) =>
  proxy(({ isDiscovery }, count) => (isDiscovery ? url : (turns[count] ?? url)));
const stored = async (url: string) => (await createClient({ url, versions }).send(ListCustomers, {})).customers.length;

describe('a read', () => {
  it('is repeated after a broken connection and a gateway error, without a key or discovery', async () => {
    const url = await keyed('3.0.0');
    const wire = await scripted(url, { drop: url }, { status: 502 });
    await createClient({ url: wire.url, versions }).send(ListCustomers, {});
    expect(wire.all.map(({ key }) => key)).toEqual([undefined, undefined, undefined]);
  });

  it.each([
    [503, 2],
    [429, 2],
    [408, 2],
    [500, 1],
    [409, 1],
  ])('that keeps getting %i is sent %i times with one retry', async (status, times) => {
    const wire = await proxy(() => ({ status }));
    const problem = await refusalOf(createClient({ url: wire.url, versions }).send(ListCustomers, {}, { retries: 1 }));
    expect([problem.status, wire.all.length]).toEqual([status, times]);
  });

  it('stays a read when its route cannot carry it, and may be declared one', async () => {
    const url = await serveRelease('3.0.0');
    const wire = await scripted(url, { status: 503 }, url, { status: 503 });
    const client = createClient({ url: wire.url, versions, reads: [PriceQuote] });
    await client.send(ListCustomers, { after: null });
    await client.send(PriceQuote, quote);
    expect(wire.all).toHaveLength(4);
  });

  it.each<Record<string, string>>([
    { 'Retry-After': '1' },
    { Date: 'Sat, 01 Jan 2000 00:00:00 GMT', 'Retry-After': 'Sat, 01 Jan 2000 00:00:01 GMT' },
  ])('waits as long as %j asks', async (headers) => {
    const wire = await scripted(await serveRelease('3.0.0'), { status: 429, headers });
    const began = performance.now();
    await createClient({ url: wire.url, versions }).send(ListCustomers, {});
    expect(performance.now() - began).toBeGreaterThan(950);
  });

  it.each([
    ['40', 30_000],
    ['3600', Infinity],
  ])('is refused at once with a Retry-After of %s and a timeout of %d', async (seconds, timeoutMs) => {
    const wire = await proxy(() => ({ status: 429, headers: { 'Retry-After': seconds } }));
    const problem = await refusalOf(createClient({ url: wire.url, versions, timeoutMs }).send(ListCustomers, {}));
    expect([problem.status, problem.headers, wire.all.length]).toEqual([429, { 'Retry-After': seconds }, 1]);
  });

  it('can be aborted while it waits', async () => {
    const controller = new AbortController();
    const wire = await proxy(() => {
      setTimeout(() => controller.abort('enough'), 200);
      return { status: 503, headers: { 'Retry-After': '20' } };
    });
    const client = createClient({ url: wire.url, versions });
    await expect(client.send(ListCustomers, {}, { signal: controller.signal })).rejects.toBe('enough');
    expect(wire.all).toHaveLength(1);
  });
});

describe('a write', () => {
  it('takes effect once under one key when its answer is lost, and the next has another key', async () => {
    const url = await keyed('3.0.0');
    const wire = await scripted(url, { drop: url });
    const client = createClient({ url: wire.url, versions });
    expect((await client.send(CreateCustomer, customer)).id).toBe('é/1?');
    expect((await client.send(CreateCustomer, customer)).id).toBe('é/2?');
    const [first, repeat, next] = wire.calls.map(({ key }) => key);
    expect(first).toMatch(/^[\da-f]{32}$/);
    expect([repeat === first, next === first]).toEqual([true, false]);
  });

  it.each([undefined, 'mine'])('is not repeated where keys are not honoured (own key: %s)', async (idempotencyKey) => {
    const url = await serveRelease('3.0.0');
    const wire = await scripted(url, { drop: url });
    const problem = await refusalOf(
      createClient({ url: wire.url, versions }).send(CreateCustomer, customer, { idempotencyKey }),
    );
    expect([problem.code, wire.calls.map(({ key }) => key)]).toEqual(['network_error', [idempotencyKey]]);
  });

  it("is replayed under the caller's own key", async () => {
    const client = createClient({ url: await keyed('3.0.0'), versions });
    const send = () => client.send(CreateCustomer, customer, { idempotencyKey: 'mine' });
    expect(await send()).toEqual(await send());
  });

  it('waits for a first attempt that is still running', async () => {
    const wire = await scripted(await keyed('3.0.0'), { status: 409, body: '{"code":"idempotency_in_progress"}' });
    await createClient({ url: wire.url, versions }).send(CreateCustomer, customer);
    expect(wire.calls).toHaveLength(2);
  });

  it.each([
    [true, 2],
    [false, 1],
  ])('that may have no caller, with idempotency({ anonymous: %s }), is sent %i times', async (anonymous, times) => {
    const url = await keyed('3.0.0', { anonymous });
    const wire = await scripted(url, { drop: url });
    await Promise.allSettled([createClient({ url: wire.url, versions }).send(PriceQuote, quote)]);
    expect(wire.calls).toHaveLength(times);
  });

  it('shares one discovery with other calls, and outlives the call that began it', async () => {
    const wire = await proxy(await keyed('3.0.0'));
    const client = createClient({ url: wire.url, versions });
    const controller = new AbortController();
    const aborted = client.send(CreateCustomer, customer, { signal: controller.signal });
    const others = [1, 2, 3].map(() => client.send(CreateCustomer, customer));
    controller.abort('enough');
    await expect(aborted).rejects.toBe('enough');
    await Promise.all(others);
    await client.send(CreateCustomer, customer);
    expect([wire.all.length - wire.calls.length, new Set(wire.calls.map(({ key }) => key)).size]).toEqual([1, 4]);
  });

  it('is sent once when discovery is hidden', async () => {
    const url = await keyed('3.0.0');
    const wire = await proxy(({ isDiscovery }) => (isDiscovery ? { status: 403 } : url));
    await createClient({ url: wire.url, versions }).send(CreateCustomer, customer);
    expect(wire.calls.map(({ key }) => key)).toEqual([undefined]);
  });

  it('in a batch takes effect once when the answer is lost', async () => {
    const url = await keyed('3.0.0');
    const wire = await scripted(url, { drop: url });
    const ends = await createClient({ url: wire.url, versions }).batch([
      [CreateCustomer, customer],
      [GetCustomer, { id: 'é/1?' }],
    ]);
    expect([ends.map(({ status }) => status), await stored(url)]).toEqual([['fulfilled', 'fulfilled'], 1]);
  });
});

describe('a write in a mixed fleet', () => {
  it('keeps its version once it may have run, until a server of that version answers', async () => {
    const [modern, old] = [await keyed('3.0.0'), await keyed('2.0.0')];
    const wire = await scripted(modern, { drop: modern }, old, old);
    await createClient({ url: wire.url, versions }).send(CreateCustomer, customer);
    expect(wire.lines()).toEqual(Array(4).fill('POST /customers 3.0.0'));
    expect([await stored(modern), await stored(old)]).toEqual([1, 0]);
  });

  it('is reported as in doubt, not as refused, if no such server is left', async () => {
    const [modern, old] = [await keyed('3.0.0'), await keyed('2.0.0')];
    const wire = await proxy(({ isDiscovery }, count) => (count > 0 ? old : isDiscovery ? modern : { drop: modern }));
    const problem = await refusalOf(createClient({ url: wire.url, versions }).send(CreateCustomer, customer));
    expect([problem.code, await stored(old)]).toEqual(['network_error', 0]);
  });

  it('is repeated in the older version if the older server honours keys', async () => {
    const old = await keyed('1.1.0');
    const wire = await scripted(old, old, { drop: old });
    await createClient({ url: wire.url, versions }).send(CreateCustomer, customer);
    expect([wire.calls.length, await stored(old)]).toEqual([3, 1]);
  });

  it("is not repeated on a newer server's word for an older one", async () => {
    const [modern, old] = [await keyed('3.0.0'), await serveRelease('2.0.0')];
    const wire = await scripted(modern, old, { drop: old });
    const problem = await refusalOf(createClient({ url: wire.url, versions }).send(CreateCustomer, customer));
    expect([problem.code, await stored(old), await stored(modern)]).toEqual(['network_error', 1, 0]);
  });

  it('is not repeated if the server has stopped honouring keys meanwhile', async () => {
    const [before, after] = [await keyed('3.0.0'), await serveRelease('3.0.0')];
    const wire = await proxy(({ isDiscovery }, count) =>
      isDiscovery ? (count === 0 ? before : after) : { drop: after },
    );
    await refusalOf(createClient({ url: wire.url, versions }).send(CreateCustomer, customer));
    expect(await stored(after)).toBe(1);
  });
});
