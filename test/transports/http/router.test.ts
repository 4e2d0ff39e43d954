import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import express, { type RequestHandler } from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exchange, jsonHead, openSocket, problem } from '../exchange.js';
import { library, plugin, withTenants } from '../library.js';

/** An app with the library below /shop, and behind it a handler of its own that takes everything. */
async function mount(before: RequestHandler[], ...settings: Parameters<typeof library>) {
  const made = library(...settings);
  const app = express();
  for (const handler of before) app.use(handler);
  app.use('/shop', made.api.router);
  app.use(express.json(), (request, response) => void response.json({ own: request.body ?? true }));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  return { ...made, port, url: `http://127.0.0.1:${port}` };
}

describe.each<[string, RequestHandler[]]>([
  ['nothing', []],
  ['express.json() and urlencoded()', [express.json(), express.urlencoded()]],
  ['express.raw()', [express.raw({ type: '*/*' })]],
  ['express.text()', [express.text({ type: '*/*' })]],
])('api.router behind %s', (_name, before) => {
  it('serves names, routes, JSON-RPC and discovery below a prefix', async () => {
    const { url } = await mount(before);
    const json = { title: 'Zürich' };
    const zipped = { raw: gzipSync(JSON.stringify(json)), headers: { 'Content-Encoding': 'gzip' } };
    expect((await exchange(url, 'POST /shop/api/Echo', zipped)).body).toEqual(json);
    expect((await exchange(url, 'PUT /shop/books/1?pages=2', { json })).body).toEqual({ id: '1', pages: 2, ...json });
    expect((await exchange(url, 'POST /shop/api/Echo', { raw: '' })).body).toEqual({});
    const batch = [{ jsonrpc: '2.0', id: 1, method: 'Echo', params: json }];
    expect((await exchange(url, 'POST /shop/api', { json: batch })).body).toMatchObject([{ result: json }]);
    expect((await exchange(url, 'GET /shop/api')).body.title).toBe('Library');
  });

  it.each([
    [415, 'unsupported_media_type', 'title=a', { 'Content-Type': 'application/x-www-form-urlencoded' }],
    [400, 'body_too_deep', '{"other":[[[]]]}', {}],
    [400, 'validation_failed', '{"notes":1e999}', {}],
    [400, 'validation_failed', '{"weight":9007199254740993}', {}],
    [413, 'body_too_large', gzipSync(`{"title":"${'a'.repeat(200)}"}`), { 'Content-Encoding': 'gzip' }],
  ])('still refuses with %i %s', async (status, code, raw, headers) => {
    const { url } = await mount(before, { limits: { depth: 3, bodyBytes: 100 } });
    expect(await exchange(url, 'POST /shop/api/Echo', { raw, headers })).toMatchObject(problem(status, code));
  });
});

describe('api.router', () => {
  const passing = plugin((host) => host.use((_request, _response, next) => next()));

  it.each(['POST /shop/other', 'POST /shop/api/login', 'PUT /shop/api/Echo', 'PATCH /shop/books/1', 'POST /shop/%'])(
    'passes on %s with its body unread and no header added',
    async (line) => {
      const { url } = await mount([], { cors: { origins: '*' }, plugins: [passing], versionFrom: { bodyField: 'v' } });
      const { body, headers } = await exchange(url, line, { json: { a: 1 } });
      expect(body).toEqual({ own: { a: 1 } });
      expect(Object.keys(headers).join()).not.toMatch(/access-control|request-id|vary/);
    },
  );

  it("answers only its own preflights, and serves a tenant's message by name", async () => {
    const { url } = await mount([], { ...withTenants, cors: { origins: '*' } });
    const headers = { Origin: 'https://a.test', 'Access-Control-Request-Method': 'POST', 'X-User': 'ada' };
    expect((await exchange(url, 'OPTIONS /shop/api/Echo', { headers })).status).toBe(204);
    expect((await exchange(url, 'OPTIONS /shop/api/login', { headers })).body).toEqual({ own: true });
    expect((await exchange(url, 'POST /shop/api/secret', { headers })).status).toBe(204);
  });

  it('starts the plugins before their middleware runs', async () => {
    let state = 'cold';
    const slow = {
      ...plugin((host) => host.use((_request, response) => void response.send(state))),
      start: async () => void (state = await setImmediate('warm')),
    };
    const { url } = await mount([], { plugins: [slow] });
    expect((await exchange(url, 'GET /shop/state')).text).toBe('warm');
  });

  it('leaves the app working when a plugin cannot start', async () => {
    const { url } = await mount([], {
      plugins: [{ ...passing, start: () => Promise.reject(new Error('No database.')) }],
    });
    expect((await exchange(url, 'GET /shop/books/1')).status).toBe(503);
    expect((await exchange(url, 'GET /shop/other')).body).toEqual({ own: true });
  });

  it("gives handlers the whole URL and the app's own request id", async () => {
    const seen: unknown[] = [];
    const identify: RequestHandler = (_request, response, next) => (response.set('Request-Id', 'r-1'), next());
    const { url } = await mount([identify], {}, (_text, context) => seen.push(context.url, context.id));
    await exchange(url, 'POST /shop/notes?text=a');
    expect(seen).toEqual(['/shop/notes?text=a', 'r-1']);
  });

  it.each<[string, RequestHandler]>([
    ['swallowed', (request, _response, next) => void request.on('end', next).resume()],
    ['turned into text', (request, _response, next) => (request.setEncoding('latin1'), next())],
  ])('does not guess at a body that middleware %s', async (_name, handler) => {
    const { url, errors } = await mount([handler]);
    expect((await exchange(url, 'POST /shop/api/Echo', { json: { pages: 1 } })).status).toBe(500);
    expect(errors).toEqual([expect.stringContaining('Put api.router before it')]);
  });

  it('ends a body that stalls', async () => {
    const { socket, closed } = await openSocket((await mount([], { limits: { receiveMs: 50 } })).port);
    socket.write(jsonHead('POST /shop/api/Echo', 10));
    expect(await closed).toContain('request_timeout');
  });
});
