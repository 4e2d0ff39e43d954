import { setImmediate } from 'node:timers/promises';
import express, { type RequestHandler } from 'express';
import { Problem } from 'keelson';
import { describe, expect, it } from 'vitest';
import { exchange, problem } from '../exchange.js';
import { library, plugin, serveLibrary, withTenants } from '../library.js';

const using = (...handlers: RequestHandler[]) => [plugin((host) => handlers.forEach((handler) => host.use(handler)))];
const origin = 'https://app.example.com';
const preflight = {
  Origin: origin,
  'Access-Control-Request-Method': 'PUT',
  'Access-Control-Request-Headers': 'x-user',
};

describe("plugins' middleware", () => {
  it('may take a request over, with Express at hand and the headers of CORS and Request-Id', async () => {
    const health = express.Router().get('/health/:part', (request, response) => {
      response.status(202).json({ ...request.params, ...request.query });
    });
    const { url } = await serveLibrary({ plugins: using(health), cors: { origins: '*' } });
    expect(await exchange(url, 'GET /health/disk?a=b')).toMatchObject({
      status: 202,
      body: { part: 'disk', a: 'b' },
      headers: { 'request-id': expect.any(String), 'access-control-allow-origin': '*' },
    });
    expect((await exchange(url, 'POST /api/Echo', { json: { pages: 1 } })).body).toEqual({ pages: 1 });
  });

  it('runs in order, may rewrite the URL, and shares its request id with the handler', async () => {
    const seen: unknown[] = [];
    const plugins = using(
      async (request, _response, next) => {
        await setImmediate();
        request.url = '/notes';
        next();
      },
      (request, response, next) => (seen.push(request.url, response.get('Request-Id')), next()),
    );
    const { url } = await serveLibrary({ plugins }, (_text, context) => seen.push(context.id));
    const { headers } = await exchange(url, 'POST /old', { json: { text: '' } });
    expect(seen).toEqual(['/notes', headers['request-id'], headers['request-id']]);
  });

  it.each<[string, RequestHandler, number, string]>([
    ['passes a problem', (_request, _response, next) => next(new Problem({ status: 403, code: 'no' })), 403, 'no'],
    ['throws', () => JSON.parse('password'), 500, 'internal_error'],
    ['rejects', () => Promise.reject(new Error('password')), 500, 'internal_error'],
    ['rejects with nothing', () => Promise.reject(), 500, 'internal_error'],
    ['is a parser that refuses', express.json({ limit: 1 }), 413, 'body_too_large'],
  ])('gives a problem when it %s', async (_name, handler, status, code) => {
    const { url } = await serveLibrary({ plugins: using(handler) });
    const answer = await exchange(url, 'POST /api/Echo', { json: {} });
    expect(answer).toMatchObject(problem(status, code));
    expect(answer.text).not.toContain('password');
  });

  it('cuts off an answer that it failed to finish', async () => {
    const plugins = using((_request, response, next) => void response.write('half', () => next(new Error('Lost.'))));
    const { url, errors } = await serveLibrary({ plugins });
    await expect(exchange(url, 'GET /file')).rejects.toThrow();
    expect(errors).toEqual(['Lost.']);
  });
});

describe('CORS', () => {
  it('is off unless configured', async () => {
    const { url } = await serveLibrary();
    const { headers } = await exchange(url, 'OPTIONS /books/1', { headers: preflight });
    expect(Object.keys(headers).join()).not.toContain('access-control');
  });

  it('answers a preflight without version or credentials', async () => {
    const cors = { origins: [origin], credentials: true, maxAge: 5 };
    const { url } = await serveLibrary({ ...withTenants, defaultVersion: 'required', cors });
    expect(await exchange(url, 'OPTIONS /books/1', { headers: preflight })).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': origin,
        'access-control-allow-credentials': 'true',
        'access-control-allow-methods': expect.stringContaining('PUT'),
        'access-control-allow-headers': 'x-user',
        'access-control-max-age': '5',
        'request-id': expect.any(String),
      },
    });
  });

  it('exposes the version headers, on refusals too', async () => {
    const { url } = await serveLibrary({ cors: { origins: (asking) => asking === origin, expose: ['ETag'] } });
    const { headers } = await exchange(url, 'GET /books/1?api-version=9', { headers: { Origin: origin } });
    expect(headers['access-control-expose-headers']).toMatch(/Api-Version, Api-Supported-Versions, Deprecation.*ETag/);
    expect(headers.vary).toBe('Origin, Api-Version, Accept-Version');
  });

  it.each([`${origin}.evil.test`, 'null'])('does not admit %s', async (other) => {
    const { url } = await serveLibrary({ cors: { origins: [origin] } });
    for (const line of ['GET /books/1', 'OPTIONS /books/1']) {
      const { headers } = await exchange(url, line, { headers: { ...preflight, Origin: other } });
      expect(Object.keys(headers).join()).not.toContain('access-control');
      expect(headers.vary).toContain('Origin');
    }
  });

  it('refuses credentials for every origin at startup', () => {
    expect(() => library({ cors: { origins: '*', credentials: true } })).toThrow(/List the origins/);
  });
});
