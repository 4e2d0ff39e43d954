import { Problem } from 'keelson';
import { describe, expect, it } from 'vitest';
import { exchange, problem } from '../exchange.js';
import { library, plugin, serveLibrary } from '../library.js';

async function served(...request: Parameters<typeof exchange>): Promise<unknown> {
  const { headers, body, status } = await exchange(...request);
  return status === 400 ? body.code : headers['api-version'];
}

describe('reading the version', () => {
  it.each([
    ['', { 'Api-Version': '1.0.0' }, '1.0.0'],
    ['', { 'Accept-Version': '^1' }, '1.1.0'],
    ['?api-version=%3E%3D1+%3C2', {}, '1.1.0'],
    ['?api-version=1&api-version=1.0', {}, '1.0.0'],
    ['', { 'Api-Version': ['1', '~1.0'] }, '1.0.0'],
    ['', { 'Api-Version': '1', 'Accept-Version': '2' }, 'ambiguous_version'],
    ['?api-version=2', { 'Api-Version': '1' }, 'ambiguous_version'],
    ['', { 'Api-Version': '' }, 'invalid_version'],
    ['?api-version', {}, 'invalid_version'],
  ])('takes "%s" with %j as %s', async (query, headers, expected) => {
    const { url } = await serveLibrary({ unknownFields: 'reject' });
    expect(await served(url, `GET /books/1${query}`, { headers })).toBe(expected);
  });

  it('reads other names in place of the usual ones', async () => {
    const { url } = await serveLibrary({ versionFrom: { headers: ['X-Edition'], query: 'v' } });
    expect(await served(url, 'GET /books/1?v=1&api-version=9', { headers: { 'Api-Version': '9' } })).toBe('1.1.0');
    const { headers } = await exchange(url, 'GET /books/1', { headers: { 'x-edition': '1.0' } });
    expect(headers).toMatchObject({ 'api-version': '1.0.0', vary: 'X-Edition' });
  });

  it('reads a path prefix only when asked to', async () => {
    const { url } = await serveLibrary({ versionFrom: { pathPrefix: true } });
    expect(await served(url, 'GET /v1/books/1')).toBe('1.1.0');
    expect(await served(url, 'POST /v1.0.0/api/Echo')).toBe('1.0.0');
    expect(await served(url, 'GET /books/1')).toBe('2.0.0');
    expect(await served(url, 'GET /v9/books/1')).toBe('unsupported_version');
    expect((await exchange((await serveLibrary()).url, 'GET /v1/books/1')).status).toBe(404);
  });

  it('reads a media type parameter, and varies by it', async () => {
    const { url } = await serveLibrary({ versionFrom: { mediaTypeParameter: 'version' } });
    const accept = { Accept: 'text/html; note="a;version=9", application/json; Version=">=1 <2"; q=0.9' };
    expect(await served(url, 'GET /books/1', { headers: accept })).toBe('1.1.0');
    const typed = { json: {}, headers: { 'Content-Type': 'application/json;version=1.0' } };
    const { headers } = await exchange(url, 'POST /api/Echo', typed);
    expect(headers).toMatchObject({ 'api-version': '1.0.0', vary: expect.stringContaining('Accept,') });
  });

  it('reads a body field and takes it out of the payload', async () => {
    const { url } = await serveLibrary({ versionFrom: { bodyField: 'v' }, unknownFields: 'reject' });
    const json = { v: '1.0.0', name: 'Emma' };
    expect((await exchange(url, 'POST /api/Echo', { json })).body).toEqual({ name: 'Emma' });
    const call = { jsonrpc: '2.0', id: 1, method: 'Echo', params: json };
    expect((await exchange(url, 'POST /api', { json: call })).body.result).toEqual({ name: 'Emma' });
    expect(await served(url, 'POST /api/Echo', { json: { v: 1 } })).toBe('1.1.0');
    expect(await served(url, 'POST /api/Echo', { raw: '{"v":1.10}' })).toBe('invalid_version');
    expect(await served(url, 'POST /api/Echo', { json: { v: null } })).toBe('invalid_version');
    expect(await served(url, 'POST /api/Echo', { raw: '{"v":' })).toBe('malformed_body');
  });

  it("asks the author's function, which may refuse", async () => {
    const { url } = await serveLibrary({
      versionFrom: {
        custom(request) {
          if (request.get('User-Agent') === 'banned') throw new Problem({ status: 403, code: 'banned' });
          return request.get('User-Agent')?.split('/')[1];
        },
      },
    });
    expect(await served(url, 'GET /books/1', { headers: { 'User-Agent': 'app/1.0' } })).toBe('1.0.0');
    expect(await served(url, 'GET /books/1')).toBe('2.0.0');
    const banned = await exchange(url, 'GET /books/1', { headers: { 'User-Agent': 'banned' } });
    expect(banned).toMatchObject(problem(403, 'banned'));
  });

  it('lists every faulty option at startup', () => {
    const faulty = { path: 'api', versionFrom: { headers: ['Api Version'] }, cors: { origins: ['https://a.test/'] } };
    expect(() => library(faulty)).toThrow(/3 faults[^]*path:[^]*versionFrom\.headers[^]*cors\.origins/);
  });
});

describe('the headers of an answer', () => {
  it('announce deprecation, on refusals too', async () => {
    const { url } = await serveLibrary();
    const { headers } = await exchange(url, 'POST /api/Echo', { raw: '{', headers: { 'Api-Version': '1.0.0' } });
    expect(headers).toMatchObject({
      'api-version': '1.0.0',
      vary: 'Api-Version, Accept-Version',
      deprecation: '@1780272000',
      sunset: 'Fri, 01 Jun 2096 00:00:00 GMT',
      link: '<https://example.com/upgrade>; rel="deprecation"',
    });
    expect((await exchange(url, 'POST /api/Echo')).headers).not.toHaveProperty('deprecation');
  });

  it("keep middleware's Vary and Link", async () => {
    const earlier = { Vary: 'Cookie, api-version', Link: '</terms>; rel="terms-of-service"' };
    const plugins = [plugin((host) => host.use((_request, response, next) => (response.set(earlier), next())))];
    const { url } = await serveLibrary({ plugins });
    const { headers } = await exchange(url, 'GET /books/1?api-version=1.0.0');
    expect(headers.vary).toBe('Cookie, api-version, Accept-Version');
    expect(headers.link).toMatch(/terms-of-service", <.*deprecation"$/);
  });

  it("carry a problem's own, but never a line break", async () => {
    const { url, errors } = await serveLibrary({}, (text) => {
      throw new Problem({ status: 429, code: 'rate_limited', headers: { 'Retry-After': text, vary: 'Cookie' } });
    });
    const { headers } = await exchange(url, 'POST /notes', { json: { text: '3' } });
    expect(headers).toMatchObject({ 'retry-after': '3', vary: 'Api-Version, Accept-Version, Cookie' });
    const broken = await exchange(url, 'POST /notes', { json: { text: '3\r\nSet-Cookie: a=b' } });
    expect(broken).toMatchObject(problem(500, 'internal_error'));
    expect(errors).toEqual([expect.stringContaining('Retry-After')]);
  });
});
