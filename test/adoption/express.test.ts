import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { api, app } from './express/app.js';

let server: Server;

beforeAll(() => once((server = app.listen(0, '127.0.0.1')), 'listening'));
afterAll(() => Promise.all([api.close(), once(server.close(), 'close')]));

async function call(path: string, payload?: object, headers = {}) {
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, {
    method: payload ? 'POST' : 'GET',
    headers: { 'Content-Type': 'application/json', ...headers },
    body: JSON.stringify(payload),
  });
  const body = response.status === 404 ? await response.text() : await response.json();
  return { status: response.status, version: response.headers.get('Api-Version'), body };
}

describe('an Express app that mounts Keelson for one route', () => {
  it('serves callers who name no version as before, and shares its data with its other routes', async () => {
    const member = { id: 1, email: 'ada@example.com', plan: 'basic' };
    expect(await call('/members', { email: 'Ada@Example.com', address: { zip: '4051' } })).toEqual({
      status: 201,
      version: '1.0.0',
      body: { ...member, address: { zip: '4051' } },
    });
    expect(await call('/members')).toEqual({
      status: 200,
      version: null,
      body: [{ ...member, address: { postalCode: '4051' } }],
    });
  });

  it('judges the new version by its own names', async () => {
    const { body } = await call('/members', { email: 'a@example.com', address: { zip: '1' } }, { 'Api-Version': '2' });
    expect(body.errors).toMatchObject([{ pointer: '/address/postalCode', code: 'required' }]);
  });

  it('still validates the same DTO with the two libraries on a route of its own', async () => {
    const payload = { email: 'Ada@Example.com', address: { postalCode: '4051' } };
    expect((await call('/members/preview', payload)).body).toEqual({
      ...payload,
      email: 'ada@example.com',
      plan: 'basic',
    });
    expect(await call('/members/preview', { ...payload, plan: 'tin' })).toMatchObject({ status: 422, body: ['plan'] });
  });

  it('keeps its own 404', async () => {
    expect((await call('/absent')).body).toContain('Cannot GET /absent');
  });
});
