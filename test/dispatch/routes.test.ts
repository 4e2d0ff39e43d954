import { describe, expect, it } from 'vitest';
import { byHeader, InsureHandler, plugin, postOffice, Recall, Track } from './post-office.js';

async function served() {
  const own = plugin((host) => {
    host.handle(InsureHandler);
    host.route(Recall, 'PUT /parcels/{code}');
    host.advertise('insurance', true);
  });
  const { url } = await postOffice({
    plugins: [byHeader, plugin((host) => host.route(Track, 'GET /where/{code}'))],
    tenants: { globex: { plugins: [own] } },
  }).api.listen({ port: 0 });
  return (method: string, path: string, version: string, who = 'acme') =>
    fetch(`${url}${path}`, { method, headers: { 'Api-Version': version, 'X-Who': who } });
}

describe('routes', () => {
  it("give a parameter its version's name, also where a plugin added the route", async () => {
    const call = await served();
    for (const path of ['/parcels/a%20b', '/where/a%20b']) {
      for (const version of ['1', '2'])
        expect(await (await call('GET', path, version)).json()).toEqual({ text: 'a b' });
    }
    expect((await call('HEAD', '/parcels/a', '1')).status).toBe(200);
  });

  it("allow only the methods of the caller's version and tenant", async () => {
    const call = await served();
    const allowed = async (method: string, version: string, who?: string) => {
      const { status, headers } = await call(method, '/parcels/a', version, who);
      return `${status} ${headers.get('Allow')?.split(', ').sort().join()}`;
    };
    expect(await allowed('PATCH', '1')).toBe('405 GET,HEAD');
    expect(await allowed('PUT', '2')).toBe('405 DELETE,GET,HEAD');
    expect(await allowed('PATCH', '2', 'globex')).toBe('405 DELETE,GET,HEAD,PUT');
    expect(await allowed('PUT', '2', 'globex')).toBe('204 undefined');
  });

  it("name the versions that have a route, and nothing of another tenant's", async () => {
    const call = await served();
    expect(await (await call('DELETE', '/parcels/a', '1')).json()).toMatchObject({
      code: 'unknown_message',
      detail: expect.stringContaining('2.0.0'),
    });
    expect(await (await call('POST', '/policies', '2')).json()).toMatchObject({
      code: 'unknown_message',
      detail: expect.not.stringMatching(/insure|globex|\d/i),
    });
    expect(await (await call('GET', '/policies', '2')).json()).toMatchObject({ code: 'not_found' });
  });
});

describe('discovery', () => {
  it("lists a tenant's messages and advertisements to that tenant alone", async () => {
    const call = await served();
    expect(await (await call('GET', '/api', '1')).json()).toEqual({
      title: 'Post',
      versions: [
        { version: '1.0.0', released: '2025-01-01' },
        { version: '2.0.0', released: '2025-06-01' },
      ],
      messages: [
        { name: 'Recall', versions: ['2.0.0'] },
        { name: 'Ship', versions: ['1.0.0', '2.0.0'] },
        { name: 'Track', versions: ['1.0.0', '2.0.0'] },
      ],
    });
    const own = await (await call('GET', '/api', '1', 'globex')).json();
    expect([own.insurance, own.messages[0].name]).toEqual([true, 'Insure']);
  });
});
