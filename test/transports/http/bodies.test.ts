import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { exchange, head, jsonHead, openSocket, problem } from '../exchange.js';
import { serveLibrary, withTenants } from '../library.js';

const book = { title: 'Zürich €' };
const text = JSON.stringify(book);
const charset = (name: string) => ({ 'Content-Type': `application/json; charset=${name}` });
const coding = (name: string) => ({ 'Content-Encoding': name });
const chunked = { 'Transfer-Encoding': 'chunked' };
const nested = (levels: number) => `{"notes":${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`;

describe('a body', () => {
  it.each([
    ['a +json type', text, { 'Content-Type': 'Application/Vnd.Library+JSON ; x=1' }],
    ['chunks', text, chunked],
    ['UTF-8 with a mark', `\ufeff${text}`, {}],
    ['a mark that belies its charset', `\ufeff${text}`, charset('latin1')],
    ['UTF-16LE by its mark', iconv.encode(`\ufeff${text}`, 'utf16le'), {}],
    ['UTF-16BE by its mark', iconv.encode(`\ufeff${text}`, 'utf16be'), {}],
    ['UTF-32 by its mark', iconv.encode(`\ufeff${text}`, 'utf32le'), {}],
    ['UTF-16BE called UTF-16', iconv.encode(text, 'utf16be'), charset('UTF-16')],
    ['UTF-16LE called UTF-16', iconv.encode(text, 'utf16le'), charset('utf-16')],
    ['Windows-1252', iconv.encode(text, 'cp1252'), charset('"Windows-1252"')],
    ['gzip', gzipSync(text), coding('GZIP')],
    ['deflate', deflateSync(text), coding('deflate')],
    ['deflate without its header', deflateRawSync(text), coding('deflate')],
    ['brotli', brotliCompressSync(text), coding('br')],
    ['the identity coding', text, coding('identity')],
  ])('is read from %s', async (_name, raw, headers) => {
    const { url } = await serveLibrary();
    expect((await exchange(url, 'POST /api/Echo', { raw, headers })).body).toEqual(book);
  });

  it.each([
    ['cut-off JSON', text.slice(0, -1), {}, /not JSON/],
    ['only spaces', '  ', {}, /not JSON/],
    ['undeclared Latin-1', iconv.encode(text, 'cp1252'), {}, /UTF-8/],
    ['unmarked UTF-16', iconv.encode('{}', 'utf16le'), {}, /UTF-16/],
    ['UTF-16 with an odd byte', Buffer.of(0xff, 0xfe, 0x7b, 0, 0x7d, 0, 0x20), {}, /UTF-16/],
    ['UTF-16 with half a pair', Buffer.from('\ufeff{"title":"\ud83d"}', 'utf16le'), {}, /UTF-16/],
    ['a byte that its charset lacks', Buffer.from('{"title":"\x81"}', 'latin1'), charset('cp1252'), /CP1252/],
    ['ASCII that is not', text, charset('us-ascii'), /US-ASCII/],
    ['gzip that is not', text, coding('gzip'), /gzip/],
    ['cut-off gzip', gzipSync(text).subarray(0, -4), coding('gzip'), /gzip/],
    ['cut-off brotli', brotliCompressSync(text).subarray(0, -4), coding('br'), /br/],
  ])('is malformed as %s', async (_name, raw, headers, detail) => {
    const { url } = await serveLibrary();
    const answer = await exchange(url, 'POST /api/Echo', { raw, headers });
    expect(answer).toMatchObject(problem(400, 'malformed_body'));
    expect(answer.body.detail).toMatch(detail);
  });

  it.each([
    { 'Content-Type': undefined },
    { 'Content-Type': undefined, ...chunked },
    { 'Content-Type': 'text/plain; x=application/json' },
    { 'Content-Type': 'application/jsonp' },
    ...['klingon', 'base64', 'utf-7', 'constructor', '__proto__', ''].map(charset),
    ...['zip', 'gzip, br', 'constructor'].map(coding),
  ])('is unsupported with %j', async (headers) => {
    const { url } = await serveLibrary();
    const answer = await exchange(url, 'POST /api/Echo', { raw: text, headers });
    expect(answer).toMatchObject(problem(415, 'unsupported_media_type'));
  });

  it('may be empty, whatever its type', async () => {
    const { url } = await serveLibrary();
    for (const headers of [{ 'Content-Type': 'text/plain' }, { 'Content-Type': undefined, ...chunked }]) {
      expect((await exchange(url, 'POST /api/Echo', { raw: '', headers })).text).toBe('{}');
    }
  });

  it('comes back as it was sent, whatever JSON it holds', async () => {
    const { url } = await serveLibrary();
    const notes = fc.jsonValue({ maxDepth: 5, stringUnit: 'binary' });
    const echoes = fc.asyncProperty(notes, async (value) => {
      const raw = JSON.stringify({ title: '\ufffd "[{\\', notes: [value] });
      expect((await exchange(url, 'POST /api/Echo', { raw })).body).toEqual(JSON.parse(raw));
    });
    await fc.assert(echoes, { seed: 1, numRuns: 100 });
  });
});

describe('numbers', () => {
  it.each(['1e999', '-1E+999', '1e-999', '9007199254740993', '-9007199254740993.0', '9'.repeat(30)])(
    'refuses %s, which would be misread',
    async (number) => {
      const { url } = await serveLibrary();
      const raw = `{"title":"\\"1e999","notes":{"a/b":[1,${number}]}}`;
      const { body } = await exchange(url, 'POST /api/Echo', { raw });
      expect(body).toMatchObject({ code: 'validation_failed', errors: [{ pointer: '/notes/a~1b/1' }] });
    },
  );

  it.each(['9007199254740991', '9007199254740992', '6.02e23', '0e999', '0.30000000000000004', '9223372036854776000'])(
    'takes %s',
    async (number) => {
      const { url } = await serveLibrary();
      const { body } = await exchange(url, 'POST /api/Echo', { raw: `{"weight":${number}}` });
      expect(body).toEqual({ weight: Number(number) });
    },
  );
});

describe('limits', () => {
  it('allow nesting to the last level, and count no bracket in a string', async () => {
    const { url } = await serveLibrary({ limits: { depth: 5 } });
    expect((await exchange(url, 'POST /api/Echo', { raw: nested(5) })).status).toBe(200);
    expect((await exchange(url, 'POST /api/Echo', { json: { title: '\\"[[[[[[' } })).status).toBe(200);
    for (const raw of [nested(6), nested(100_000), `{"title":"\\\\","other":[[[[[]]]]]}`]) {
      expect(await exchange(url, 'POST /api/Echo', { raw })).toMatchObject(problem(400, 'body_too_deep'));
    }
  });

  it.each([
    ['declared', (raw: string) => ({ raw })],
    ['chunked', (raw: string) => ({ raw, headers: chunked })],
    ['compressed', (raw: string) => ({ raw: gzipSync(raw), headers: coding('gzip') })],
  ])('allow a %s size to the last byte', async (_name, send) => {
    const { url } = await serveLibrary({ limits: { bodyBytes: 100 } });
    expect((await exchange(url, 'POST /api/Echo', send('{}'.padEnd(100)))).status).toBe(200);
    expect(await exchange(url, 'POST /api/Echo', send('{}'.padEnd(101)))).toMatchObject(problem(413, 'body_too_large'));
  });

  it('refuse a declared size before the body arrives', async () => {
    const { port } = await serveLibrary();
    const { socket, received } = await openSocket(port);
    socket.write(jsonHead('POST /api/Echo', 5e9));
    await expect.poll(received, { timeout: 20_000 }).toContain('body_too_large');
  });

  it.each([
    ['body', `${jsonHead('POST /api/Echo', 100)}{`],
    ['head', 'POST /api/Echo HTTP/1.1\r\nHost: loc'],
  ])('end a request whose %s stalls', async (_name, start) => {
    const { port } = await serveLibrary({ limits: { receiveMs: 100 } });
    const { socket, closed } = await openSocket(port);
    socket.write(start);
    expect(await closed).toMatch(/^HTTP\/1.1 408 [^]*Request-Id: [^]*"request_timeout"/);
  });
});

describe('a body that is refused or never read', () => {
  const large = Buffer.alloc(6e6, ' ');

  it.each([
    [413, { 'X-User': 'ada' }],
    [413, { 'X-User': 'ada', ...chunked }],
    [415, { 'X-User': 'ada', 'Content-Type': 'text/plain' }],
    [401, {}],
  ])('leaves the connection usable after a %i with %j', async (status, headers) => {
    const { port } = await serveLibrary(withTenants);
    const { socket, closed } = await openSocket(port);
    const isChunked = 'Transfer-Encoding' in headers;
    const all = {
      'Content-Type': 'application/json',
      ...(!isChunked && { 'Content-Length': large.length }),
      ...headers,
    };
    socket.write(head('POST /api/Echo', ...Object.entries(all).map((header) => header.join(': '))));
    socket.write(isChunked ? `${large.length.toString(16)}\r\n${large}\r\n0\r\n\r\n` : large);
    socket.write(head('GET /api', 'Connection: close'));
    expect((await closed).match(/HTTP\/1.1 \d+/g)).toEqual([`HTTP/1.1 ${status}`, 'HTTP/1.1 200']);
  });

  it('does not keep fetch from reading the refusal', async () => {
    const { url } = await serveLibrary();
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${url}/api/Echo`, { method: 'POST', headers, body: large });
    expect(await response.json()).toMatchObject({ code: 'body_too_large' });
  });

  it('does not reset a closing connection whose caller sends everything before it reads', async () => {
    const { port } = await serveLibrary();
    const { socket, closed } = await openSocket(port);
    socket.pause().write(jsonHead('POST /api/Echo', large.length * 3, 'Connection: close'));
    socket.write(Buffer.concat([large, large, large]), () => socket.resume());
    expect(await closed).toContain('body_too_large');
  });
});
