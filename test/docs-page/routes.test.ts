import { describe, expect, it, onTestFinished } from 'vitest';
import { mounted, notesApi } from './notes-api.js';

async function standalone(...args) {
  const api = notesApi(...args);
  const { url } = await api.listen({ port: 0 });
  onTestFinished(() => api.close());
  return (path, init = undefined) => fetch(url + path, init);
}

describe('the documents and the docs page', () => {
  it.each(['openapi/2.0.0.json', 'docs/overview.json'])(
    "show a tenant's messages in %s to that tenant alone",
    async (name) => {
      const get = await standalone();
      const seen = [];
      for (const key of ['red', undefined, 'blue', 'green', 'red']) {
        const response = await get(`/api/${name}`, { headers: key && { 'X-Key': key } });
        expect(response.headers.get('cache-control')).toBe('private, no-store');
        seen.push([...new Set((await response.text()).match(/\w+Only/g))].join());
      }
      expect(seen).toEqual(['RedOnly', '', 'BlueOnly', '', 'RedOnly']);
      expect((await get(`/api/${name}`, { headers: { 'X-Key': 'wrong' } })).status).toBe(401);
    },
  );

  it('find a version by its name or its start, retired or not, and need none named', async () => {
    const get = await standalone({ defaultVersion: 'required' });
    for (const [named, version] of Object.entries({ '1.0.0': '1.0.0', v2: '2.0.0', latest: '3.0.0' })) {
      expect((await (await get(`/api/openapi/${named}.json`)).json()).info.version).toBe(version);
    }
  });

  it.each([
    ['GET', '/api/openapi/9.0.0.json', 404, 'not_found'],
    ['GET', '/api/openapi/__proto__.json', 404, 'not_found'],
    ['GET', '/api/openapi/%E0.json', 400, 'malformed_url'],
    ['GET', '/api/docs/compare.json?from=1.0.0', 404, 'not_found'],
    ['GET', '/api/docs/..%2F..%2Fpackage.json', 404, 'not_found'],
    ['POST', '/api/openapi/1.0.0.json', 405, 'method_not_allowed'],
  ])('refuse %s %s with a problem', async (method, path, status, code) => {
    const response = await (await standalone())(path, { method });
    expect(await response.json()).toMatchObject({ status, code, requestId: response.headers.get('request-id') });
  });

  it('are switched off together, or the page alone', async () => {
    const statuses = async (docs) => {
      const get = await standalone({ docs });
      const paths = ['docs', 'docs/main.js', 'docs/overview.json', 'openapi/1.0.0.json'];
      return Promise.all(paths.map(async (path) => (await get(`/api/${path}`)).status));
    };
    expect(await statuses(undefined)).toEqual([200, 200, 200, 200]);
    expect(await statuses({ page: false })).toEqual([404, 404, 404, 200]);
    expect(await statuses(false)).toEqual([404, 404, 404, 404]);
  });

  it("give way to a route that spells their path out, but not to a route's parameter", async () => {
    const init = { headers: { 'X-Key': 'red', 'Api-Version': '3' } };
    const spelt = await standalone({}, 'GET /api/docs');
    expect(await (await spelt('/api/docs?text=mine', init)).json()).toEqual({ text: 'mine', author: 'red' });
    const loose = await standalone({ path: '/' }, 'GET /{text}');
    expect((await loose('/docs', init)).headers.get('content-type')).toContain('text/html');
  });

  it('name the prefix that the router is mounted at, and pass on what is not theirs', async () => {
    const { url, close } = await mounted(notesApi());
    onTestFinished(close);
    expect((await (await fetch(`${url}/api/openapi/1.0.0.json`)).json()).servers).toEqual([{ url: '/shop' }]);
    expect((await fetch(`${url}/api/docs/other.js`)).status).toBe(418);
  });

  it('send scripts compressed, and once', async () => {
    const get = await standalone();
    const { headers } = await get('/api/docs/main.js');
    expect(headers.get('content-encoding')).toBe('gzip');
    expect((await get('/api/docs/main.js', { headers: { 'If-None-Match': headers.get('etag') } })).status).toBe(304);
    const plain = await get('/api/docs/main.js', { headers: { 'Accept-Encoding': 'identity' } });
    expect(plain.headers.get('content-encoding')).toBeNull();
  });
});
