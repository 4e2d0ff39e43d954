import { Handles, Message, Problem, version } from 'keelson';
import { describe, expect, it } from 'vitest';
import { exchange, head, openSocket, problem } from '../exchange.js';
import { serveLibrary, withTenants } from '../library.js';

describe('finding a message', () => {
  it('takes its name in any letter case, and ignores the query', async () => {
    const { url } = await serveLibrary();
    const answer = await exchange(url, 'POST /api/eCHO/?pages=3', { json: { title: 'Emma' } });
    expect(answer.body).toEqual({ title: 'Emma' });
    expect(answer.headers).toMatchObject({ 'content-type': 'application/json; charset=utf-8' });
    expect(answer.headers['x-powered-by']).toBeUndefined();
  });

  it('merges path, body and query, which win in that order', async () => {
    const { url } = await serveLibrary();
    const json = { id: 'body', title: 'body' };
    const answer = await exchange(url, 'PUT /books/path?id=query&title=query&pages=3&tags=a+b&tags=c%2B', { json });
    expect(answer.status).toBe(201);
    expect(answer.body).toEqual({ id: 'path', title: 'body', pages: 3, tags: ['a b', 'c+'] });
  });

  it('prefers a literal segment, unless only the parameter has the method', async () => {
    const { url } = await serveLibrary();
    expect((await exchange(url, 'GET /books/newest')).body).toEqual({ title: 'The newest' });
    expect((await exchange(url, 'PUT /books/newest')).body).toEqual({ id: 'newest' });
  });

  it('unescapes each segment once, after splitting', async () => {
    const { url } = await serveLibrary();
    expect((await exchange(url, 'GET /books/a%2Fb%2541+%C3%BC')).body).toEqual({ id: 'a/b%41+ü' });
  });

  it('reads the whole URLs that proxies send', async () => {
    const { port } = await serveLibrary();
    const { socket, closed } = await openSocket(port);
    socket.write(head('GET http://localhost/books/1?title=Z%C3%BCrich', 'Connection: close'));
    expect(await closed).toContain('{"id":"1","title":"Zürich"}');
  });

  it('treats __proto__ and constructor in a query as ordinary names', async () => {
    const { url } = await serveLibrary();
    expect((await exchange(url, 'GET /books/1?__proto__=a&constructor=b&toString')).body).toEqual({ id: '1' });
  });

  it.each(['/books/%', '/books/%ff', '/books/1?title=%E0%A4', '/api/%zz', '/other/%'])('refuses %s', async (path) => {
    const { url } = await serveLibrary();
    expect(await exchange(url, `GET ${path}`)).toMatchObject(problem(400, 'malformed_url'));
  });

  it.each(['/', '/books', '/books//', '/books/1/2', '/apiary', '/api/Echo/x', '/api/Nothing', '//['])(
    'has nothing at GET %s',
    async (path) => {
      const { url } = await serveLibrary();
      const answer = await exchange(url, `GET ${path}`);
      expect(answer).toMatchObject(problem(404, 'not_found'));
      expect(answer.body.requestId).toBe(answer.headers['request-id']);
    },
  );

  it('serves names and routes side by side when the endpoint is the root', async () => {
    const { url } = await serveLibrary({ path: '/' });
    expect((await exchange(url, 'GET /')).body.title).toBe('Library');
    expect((await exchange(url, 'POST /Echo', { json: { pages: 1 } })).body).toEqual({ pages: 1 });
    expect((await exchange(url, 'POST /notes', { json: { text: '' } })).status).toBe(204);
    expect(await exchange(url, 'POST /Nothing')).toMatchObject(problem(404, 'unknown_message'));
  });

  it('finds the right one of 500 routes', async () => {
    const handlers = Array.from({ length: 500 }, (_, index) => {
      @Message(`Shelf${index}`, { route: `GET /shelves/${index}/books` })
      class Shelf {}
      @Handles(Shelf)
      class ShelfHandler {
        handle(): void {
          throw new Problem({ status: 409, code: `shelf_${index}` });
        }
      }
      return ShelfHandler;
    });
    const { url } = await serveLibrary({ handlers, versions: [version('1.0.0', { released: '2025-01-01' })] });
    expect(await exchange(url, 'GET /shelves/499/books')).toMatchObject(problem(409, 'shelf_499'));
  });
});

describe('methods', () => {
  it.each([
    ['/api/Echo', /^POST$/],
    ['/api', /^GET, HEAD, POST$/],
    ['/books/1', /GET.*PUT/],
  ])('tells a wrong method and OPTIONS what %s allows', async (path, allow) => {
    const { url } = await serveLibrary();
    const headers = { allow: expect.stringMatching(allow) };
    expect(await exchange(url, `PATCH ${path}`)).toMatchObject({ ...problem(405, 'method_not_allowed'), headers });
    expect(await exchange(url, `OPTIONS ${path}`)).toMatchObject({ status: 204, text: '', headers });
  });

  it('answers HEAD with the headers of GET', async () => {
    const { url } = await serveLibrary();
    const { text } = await exchange(url, 'GET /books/1');
    const headers = { 'content-length': String(text.length), 'api-version': '2.0.0' };
    expect(await exchange(url, 'HEAD /books/1')).toMatchObject({ status: 200, text: '', headers });
  });

  it('gives a 204 no body, type or length', async () => {
    const { url } = await serveLibrary();
    const { status, headers } = await exchange(url, 'POST /notes', { json: { text: 'a' } });
    expect([status, headers['content-type'], headers['content-length']]).toEqual([204, undefined, undefined]);
  });
});

describe('discovery', () => {
  it('needs no version and overlooks a bad one', async () => {
    const { url } = await serveLibrary({ defaultVersion: 'required' });
    const { body } = await exchange(url, 'GET /api', { headers: { 'Api-Version': 'banana' } });
    expect(body).toMatchObject({ title: 'Library', versions: [{ version: '1.0.0', sunset: '2096-06-01' }, {}, {}] });
  });

  it("shows a tenant's message to nobody else, by any method", async () => {
    const { url } = await serveLibrary(withTenants);
    const seenBy = async (user: string) => {
      const ask = (line: string) => exchange(url, line, { headers: { 'X-User': user } });
      const others = await Promise.all(['GET /api/Secret', 'OPTIONS /secret', 'PUT /secret'].map(ask));
      return [(await ask('GET /api')).text.includes('Secret'), ...others.map(({ status }) => status)];
    };
    expect(await seenBy('ada')).toEqual([true, 405, 204, 405]);
    expect(await seenBy('bob')).toEqual([false, 404, 404, 404]);
    expect((await exchange(url, 'GET /api')).headers['cache-control']).toContain('private');
  });
});
