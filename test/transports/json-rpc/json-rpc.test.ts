import { setImmediate } from 'node:timers/promises';
import { JSONRPCClient } from 'json-rpc-2.0';
import { Problem } from 'keelson';
import { describe, expect, it } from 'vitest';
import { exchange, problem } from '../exchange.js';
import { serveLibrary, withTenants } from '../library.js';

const call = (id: unknown, method: string, params?: unknown) => ({ jsonrpc: '2.0', id, method, params });
const failure = (id: unknown, code: number, name: string) => ({
  jsonrpc: '2.0',
  id,
  error: { code, message: expect.any(String), data: expect.objectContaining({ code: name }) },
});
const invalid = (id: unknown = null) => failure(id, -32600, 'invalid_request');

describe('a single call', () => {
  it.each([1, 0, -1.5, 'a', '', null])('is answered under the id %j, in its version', async (id) => {
    const { url } = await serveLibrary();
    const { body, headers } = await exchange(url, 'POST /api?api-version=1.0.0', {
      json: call(id, 'echo', { name: 'a' }),
    });
    expect(body).toEqual({ jsonrpc: '2.0', id, result: { name: 'a' } });
    expect(headers).toMatchObject({ 'api-version': '1.0.0', deprecation: '@1780272000', vary: expect.any(String) });
  });

  it.each([
    ['no answer', call(1, 'Note', { text: '' }), { jsonrpc: '2.0', id: 1, result: null }],
    ['no params', call(1, 'Echo'), { jsonrpc: '2.0', id: 1, result: {} }],
    ['an empty list of params', call(1, 'Echo', []), { jsonrpc: '2.0', id: 1, result: {} }],
    ['params by position', call(1, 'Echo', ['a']), failure(1, -32602, 'validation_failed')],
    ['faulty params', call(1, 'Echo', { pages: '1' }), failure(1, -32602, 'validation_failed')],
    ['an unknown method', call(1, 'toString'), failure(1, -32601, 'unknown_message')],
    ['params that are text', call(1, 'Echo', 'a'), invalid(1)],
    ['params that are null', call(1, 'Echo', null), invalid(1)],
    ['a method that is a number', { jsonrpc: '2.0', method: 1 }, invalid()],
    ['another protocol version', { ...call(1, 'Echo'), jsonrpc: '1.0' }, invalid(1)],
    ['an id that is an object', call({}, 'Echo'), invalid()],
    ['null', null, invalid()],
    ['an empty batch', [], invalid()],
    ['a batch of what are no calls', [1, []], [invalid(), invalid()]],
  ])('with %s gets 200 and the standard answer', async (_name, json, expected) => {
    const { url } = await serveLibrary();
    const { status, body, headers } = await exchange(url, 'POST /api', { json });
    expect([status, headers['content-type'], body]).toEqual([200, 'application/json; charset=utf-8', expected]);
  });

  it('gets a parse error for broken JSON, and a plain problem for a body that is not taken in', async () => {
    const { url } = await serveLibrary({ limits: { bodyBytes: 50 } });
    const broken = await exchange(url, 'POST /api', { raw: '[{"jsonrpc":"2.0","method"]' });
    expect([broken.status, broken.body]).toEqual([200, failure(null, -32700, 'malformed_body')]);
    expect(await exchange(url, 'POST /api', { raw: ' '.repeat(51) })).toMatchObject(problem(413, 'body_too_large'));
  });

  it("gives a version error and a handler's refusal as -32000, and hides a crash", async () => {
    const { url } = await serveLibrary({}, (code) => {
      throw code === '' ? new Error('password') : new Problem({ status: 409, code });
    });
    const json = ['taken', 'invalid_request', ''].map((text, id) => call(id, 'Note', { text }));
    const { body, text } = await exchange(url, 'POST /api', { json });
    expect(body).toEqual([
      failure(0, -32000, 'taken'),
      failure(1, -32000, 'invalid_request'),
      failure(2, -32603, 'internal_error'),
    ]);
    expect(text).not.toContain('password');
    expect(await exchange(url, 'POST /api?api-version=9', { json: call(1, 'Echo') })).toMatchObject({
      body: failure(1, -32000, 'unsupported_version'),
      headers: { 'api-supported-versions': '1.0.0, 1.1.0, 2.0.0' },
    });
  });
});

describe('a batch', () => {
  it('runs in order, each call by itself, and answers no notification', async () => {
    const notes: unknown[] = [];
    const { url } = await serveLibrary({}, async (text, context) => {
      if (text === 'slow') await setImmediate();
      notes.push([text, context.transport, context.items.size]);
      context.items.set(text, true);
    });
    const json = [
      call(undefined, 'Note', { text: 'slow' }),
      {},
      call(undefined, 'No'),
      call(7, 'Note', { text: 'quick' }),
    ];
    expect((await exchange(url, 'POST /api', { json })).body).toEqual([
      invalid(),
      { jsonrpc: '2.0', id: 7, result: null },
    ]);
    expect(notes).toEqual([
      ['slow', 'json-rpc', 0],
      ['quick', 'json-rpc', 0],
    ]);
  });

  it('of notifications alone gets 204, as does a single one that fails', async () => {
    const { url } = await serveLibrary();
    for (const json of [[call(undefined, 'Echo'), call(undefined, 'Echo')], call(undefined, 'Nothing')]) {
      expect(await exchange(url, 'POST /api', { json })).toMatchObject({ status: 204, text: '' });
    }
  });

  it('past the limit runs nothing', async () => {
    let ran = 0;
    const { url } = await serveLibrary({ limits: { batch: 2 } }, () => ran++);
    const batch = (size: number) => ({ json: Array(size).fill(call(1, 'Note', { text: '' })) });
    expect((await exchange(url, 'POST /api', batch(3))).body).toEqual(failure(null, -32600, 'batch_too_large'));
    await exchange(url, 'POST /api', batch(2));
    expect(ran).toBe(2);
  });

  it('does not count its own levels as nesting', async () => {
    const { url } = await serveLibrary({ limits: { depth: 3 } });
    const { body } = await exchange(url, 'POST /api', { json: [call(1, 'Echo', { notes: [[]] })] });
    expect(body[0].result).toEqual({ notes: [[]] });
    const deeper = await exchange(url, 'POST /api', { json: call(1, 'Echo', { notes: [[[]]] }) });
    expect(deeper.body).toEqual(failure(1, -32600, 'body_too_deep'));
  });

  it('fails only the calls whose numbers would be misread', async () => {
    const { url } = await serveLibrary();
    const calls = [call(1, 'Echo', { weight: 'BIG' }), call('BIG', 'Echo'), call(3, 'Echo')];
    const { body } = await exchange(url, 'POST /api', {
      raw: JSON.stringify(calls).replaceAll('"BIG"', '9007199254740993'),
    });
    expect(body).toEqual([failure(1, -32602, 'validation_failed'), invalid(), { jsonrpc: '2.0', id: 3, result: {} }]);
  });

  it("authenticates each call, and hides another tenant's message", async () => {
    const { url } = await serveLibrary(withTenants);
    const codes = async (user: string) => {
      const sent = { json: [call(1, 'Echo'), call(2, 'Secret')], headers: { 'X-User': user } };
      const { body } = await exchange(url, 'POST /api', sent);
      return body.map(({ error }: { error?: { data: { code: string } } }) => error?.data.code);
    };
    expect(await codes('ada')).toEqual([undefined, undefined]);
    expect(await codes('bob')).toEqual([undefined, 'unknown_message']);
    expect((await codes('nobody'))[0]).toBe('unauthorized');
  });
});

it('serves the json-rpc-2.0 client', async () => {
  const notes: string[] = [];
  const { url } = await serveLibrary({}, (text) => notes.push(text));
  const client: JSONRPCClient = new JSONRPCClient(async (request) => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${url}/api`, { method: 'POST', headers, body: JSON.stringify(request) });
    if (response.status === 200) client.receive(await response.json());
  });

  expect(await client.request('Echo', { pages: 3 })).toEqual({ pages: 3 });
  await expect(client.request('Echo', { pages: 'x' })).rejects.toMatchObject({
    code: -32602,
    data: { errors: [{ pointer: '/pages' }] },
  });
  const batch = await client.requestAdvanced([
    { jsonrpc: '2.0', id: 'a', method: 'GetNewest' },
    { jsonrpc: '2.0', id: 'b', method: 'Nothing' },
  ]);
  expect(batch).toMatchObject([{ result: { title: 'The newest' } }, { error: { code: -32601 } }]);
  client.notify('Note', { text: 'hello' });
  await expect.poll(() => notes, { timeout: 20_000 }).toEqual(['hello']);
});
