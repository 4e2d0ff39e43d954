import { IsString } from 'class-validator';
import express from 'express';
import { change, createApi, Message, Problem, version } from 'keelson';
import { createClient } from 'keelson/client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CreateCustomer, ListCustomers } from '../../contracts/customers.js';
import { RefundOrder } from '../../contracts/orders.js';
import { PriceQuote } from '../../contracts/quotes.js';
import versions from '../../migrations/index.js';
import { handler } from './handler.js';
import { customer, quote } from './payloads.js';
import { proxy, refusalOf, releases, serve, serveRaw, serveRelease } from './servers.js';

const asked = (lines: string[]) => lines.map((line) => line.split(' ')[2]);
const retired = (...names: string[]) =>
  versions.map((one) => (names.includes(one.version) ? { ...one, deprecated: undefined, sunset: '2026-03-02' } : one));

describe('choosing the version', () => {
  it('tries the newest again after a while, and keeps it once the server is upgraded', async () => {
    const [old, upgraded] = [await serveRelease('1.1.0'), await serveRelease('3.0.0')];
    const wire = await proxy((_, count) => (count < 3 ? old : upgraded));
    const client = createClient({ url: wire.url, versions });
    expect(client.version).toBe('3.0.0');
    for (let call = 0; call < 3; call++) await client.send(ListCustomers, {});
    expect(client.version).toBe('1.1.0');

    const clock = performance.now.bind(performance);
    const later = vi.spyOn(performance, 'now').mockImplementation(() => clock() + 300_000);
    onTestFinished(() => later.mockRestore());
    await client.send(ListCustomers, {});
    expect(asked(wire.lines())).toEqual(['3.0.0', '1.1.0', '1.1.0', '1.1.0', '3.0.0']);
    expect(client.version).toBe('3.0.0');
  });

  it('runs each of many concurrent writes once in a fleet of all four versions, and settles on the lowest', async () => {
    const fleet = await Promise.all(Object.keys(releases).map((name) => serveRelease(name)));
    const { url } = await proxy((_, count) => fleet[count % 4]!);
    const client = createClient({ url, versions });
    const names = Array.from({ length: 20 }, (_, at) => `N${at}`);
    const made = await Promise.all(names.map((familyName) => client.send(CreateCustomer, { ...customer, familyName })));

    expect(made.map(({ familyName }) => familyName)).toEqual(names);
    expect(client.version).toBe('1.0.0');
    const pages = await Promise.all(fleet.map((one) => createClient({ url: one, versions }).send(ListCustomers, {})));
    expect(pages.flatMap(({ customers }) => customers)).toHaveLength(20);
  });

  it('gets through servers that take turns and share no version', async () => {
    const fleet = [await serveRelease('1.1.0'), await serveRelease('3.0.0', { versions: retired('1.0.0', '1.1.0') })];
    const { url } = await proxy((_, count) => fleet[count % 2]!);
    const client = createClient({ url, versions });
    for (let call = 0; call < 4; call++) expect((await client.send(ListCustomers, {})).customers).toEqual([]);
  });

  it('gives up on a fleet that always refuses what it is asked', async () => {
    const [old, modern] = [
      await serveRelease('1.1.0'),
      await serveRelease('3.0.0', { versions: retired('1.0.0', '1.1.0') }),
    ];
    const wire = await proxy(({ line }) => (line.endsWith('3.0.0') ? old : modern));
    const { code } = await refusalOf(createClient({ url: wire.url, versions }).send(ListCustomers, {}));
    expect(['unsupported_version', 'version_retired']).toContain(code);
    expect(wire.calls).toHaveLength(6);
  });

  it('moves up again when the remembered version is retired', async () => {
    const [old, modern] = [await serveRelease('1.0.0'), await serveRelease('3.0.0', { versions: retired('1.0.0') })];
    const wire = await proxy((_, count) => (count < 2 ? old : modern));
    const client = createClient({ url: wire.url, versions });
    await client.send(ListCustomers, {});
    await client.send(ListCustomers, {});
    expect(asked(wire.lines())).toEqual(['3.0.0', '1.0.0', '1.0.0', '3.0.0']);
  });

  it('names both lists when no version is shared', async () => {
    const url = await serveRelease('3.0.0', { versions: retired('1.0.0', '1.1.0') });
    const old = releases['1.1.0']!;
    const problem = await refusalOf(createClient({ url, versions: old.versions }).send(old.messages.ListCustomers, {}));
    expect(problem).toMatchObject({
      status: 410,
      code: 'version_retired',
      extensions: { clientVersions: ['1.0.0', '1.1.0'], supportedVersions: ['2.0.0', '3.0.0'] },
    });
    expect(problem.detail).toContain('the client knows 1.0.0, 1.1.0, and the server supports 2.0.0, 3.0.0');
  });

  it('goes down to minVersion and no lower', async () => {
    const wire = await proxy(await serveRelease('1.1.0'));
    const strict = createClient({ url: wire.url, versions, minVersion: '2.0.0' });
    const problem = await refusalOf(strict.send(ListCustomers, {}));
    expect([problem.code, strict.version, asked(wire.lines())]).toEqual(['unsupported_version', '3.0.0', ['3.0.0']]);
    expect(problem.detail).toContain('"minVersion" rules out all below 2.0.0');
    await createClient({ url: wire.url, versions, minVersion: '1.1.0' }).send(ListCustomers, {});
  });

  it('follows a server that renders its problems another way', async () => {
    const url = await serveRelease('2.0.0', { renderProblem: ({ title }) => ({ oops: title }) });
    expect((await createClient({ url, versions }).send(PriceQuote, quote)).total).toBe(5997);
    expect(await createClient({ url, versions }).batch([[PriceQuote, quote]])).toMatchObject([
      { value: { total: 5997 } },
    ]);
  });

  it("does not take a handler's own unsupported_version for the server's", async () => {
    const refuse = vi.fn(() => {
      throw new Problem({ status: 400, code: 'unsupported_version', extensions: { supportedVersions: ['1.0.0'] } });
    });
    const own = [version('1.0.0', { released: '2025-01-01' }), version('2.0.0', { released: '2025-02-01' }, [])];
    const client = createClient({
      url: await serve({ versions: own, handlers: [handler(PriceQuote, refuse)] }),
      versions: own,
    });
    expect((await refusalOf(client.send(PriceQuote, quote))).code).toBe('unsupported_version');
    expect([refuse.mock.calls.length, client.version]).toEqual([1, '2.0.0']);
  });

  it('refuses an answer in another version than it named, until it is told the right header', async () => {
    const url = await serveRelease('3.0.0', { versionFrom: { headers: ['X-Version'] } });
    const problem = await refusalOf(createClient({ url, versions }).send(ListCustomers, {}));
    expect(problem).toMatchObject({
      code: 'version_mismatch',
      extensions: { version: '3.0.0', servedVersion: '1.0.0' },
    });
    const client = createClient({ url, versions, versionHeader: 'X-Version' });
    expect((await client.send(PriceQuote, quote)).total).toBe(5997);
  });
});

describe('a message that not every version has', () => {
  it.each(['by itself', 'inside an Express app'])('is refused for an older server that runs %s', async (where) => {
    const old = releases['2.0.0']!;
    const api = createApi({ title: 'Shop', versions: old.versions, handlers: old.handlers() });
    onTestFinished(() => api.close());
    const url = where === 'by itself' ? await serveRelease('2.0.0') : await serveRaw(express().use(api.router));
    const client = createClient({ url, versions, allowLoss: true });
    const problem = await refusalOf(client.send(RefundOrder, { id: 'o1' }));
    expect([problem.code, client.version]).toEqual(['lossy_downgrade', '2.0.0']);
    expect(problem.detail).toContain('Version 2.0.0 has no message RefundOrder; it is in 3.0.0.');
  });

  it('is sent under the name and route that the older version has', async () => {
    @Message('Ping', { route: 'POST /ping/{host}' })
    class Ping {
      @IsString() host!: string;
    }
    @Message('Probe', { route: 'PUT /probes/{target}' })
    class Probe {
      @IsString() target!: string;
    }
    const first = version('1.0.0', { released: '2025-01-01' });
    const renamed = change(Probe, 'Clearer.')
      .renamed('host', 'target')
      .wasExposedAs({ name: 'Ping', route: 'POST /ping/{host}' });
    const hosts: string[] = [];
    const wire = await proxy(
      await serve({ versions: [first], handlers: [handler(Ping, ({ host }) => void hosts.push(host))] }),
    );
    const client = createClient({
      url: wire.url,
      versions: [first, version('2.0.0', { released: '2025-02-01' }, [renamed])],
    });

    await client.send(Probe, { target: 'a' });
    await client.send(Probe, { target: '..' });
    expect(hosts).toEqual(['a', '..']);
    expect(wire.lines()).toEqual([
      'PUT /probes/a 2.0.0',
      'POST /api 2.0.0',
      'POST /ping/a 1.0.0',
      'POST /api/Ping 1.0.0',
    ]);
  });

  it('is sent in the last version that has it once it is withdrawn, and moves no other call', async () => {
    @Message('Fax')
    class Fax {}
    const own = [
      version('1.0.0', { released: '2025-01-01' }),
      version('2.0.0', { released: '2025-02-01' }, [change(Fax, 'Gone.').withdrawn()]),
    ];
    const wire = await proxy(await serve({ versions: own, handlers: [handler(Fax, () => undefined)] }));
    const client = createClient({ url: wire.url, versions: own });
    await client.send(Fax, {});
    expect([wire.lines(), client.version]).toEqual([['POST /api/Fax 1.0.0'], '2.0.0']);
    const strict = createClient({ url: wire.url, versions: own, minVersion: '2.0.0' });
    expect((await refusalOf(strict.send(Fax, {}))).detail).toContain('withdrawn');
  });
});

describe('deprecation', () => {
  const old = releases['1.1.0']!;

  it('is reported once, with its dates and link', async () => {
    const [url, onDeprecation] = [await serveRelease('3.0.0'), vi.fn()];
    const client = createClient({ url, versions: old.versions, onDeprecation });
    await Promise.all([1, 2, 3].map(() => client.send(old.messages.ListCustomers, {})));
    await createClient({ url, versions, onDeprecation }).send(ListCustomers, {});
    expect(onDeprecation.mock.calls).toEqual([
      [{ version: '1.1.0', deprecated: new Date('2026-06-01'), sunset: new Date('2036-06-01'), link: `${url}/docs` }],
    ]);
  });

  it('does not fail the call when the callback throws', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    onTestFinished(() => logged.mockRestore());
    const onDeprecation = () => JSON.parse('{');
    const client = createClient({ url: await serveRelease('3.0.0'), versions: old.versions, onDeprecation });
    expect(await client.send(old.messages.ListCustomers, {})).toEqual({ customers: [], next: null });
    expect(logged).toHaveBeenCalledOnce();
  });
});
