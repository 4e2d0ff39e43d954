import { once } from 'node:events';
import { Agent } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exchange, gate, head, jsonHead, openSocket, problem } from '../exchange.js';
import { library, plugin, serveLibrary } from '../library.js';

const patiently = { timeout: 20_000 };
const note = `${jsonHead('POST /notes', 11)}{"text":""}`;

describe('listening', () => {
  it('is on loopback by default, and rejects a port that is taken', async () => {
    const { url, port } = await serveLibrary();
    expect(url).toBe(`http://127.0.0.1:${port}`);
    await expect(library().api.listen({ port })).rejects.toThrow(String(port));
  });

  it.each([
    ['nonsense\r\n\r\n', 'malformed_request'],
    [head('GET /books/1?title=Zürich'), 'malformed_url'],
    [head('GET /api', `Cookie: ${'a'.repeat(20_000)}`), 'headers_too_large'],
    [
      `${head('POST /api/Echo', 'Content-Type: application/json', 'Transfer-Encoding: chunked')}zz\r\n`,
      'malformed_request',
    ],
  ])('answers broken HTTP with a problem (%#)', async (sent, code) => {
    const { socket, closed } = await openSocket((await serveLibrary()).port);
    socket.write(sent);
    expect(await closed).toMatch(new RegExp(`Request-Id: [^]*"code":"${code}"`));
  });

  it('aborts the signal when the caller goes away, and only then', async () => {
    const signals: AbortSignal[] = [];
    const { url, port } = await serveLibrary({}, async (text, { signal }) => {
      signals.push(signal);
      if (text === '') await once(signal, 'abort');
    });
    await exchange(url, 'POST /notes', { json: { text: 'stay' } });
    const { socket } = await openSocket(port);
    socket.write(note);
    await expect.poll(() => signals.length, patiently).toBe(2);
    socket.destroy();
    await expect.poll(() => signals.map(({ aborted }) => aborted), patiently).toEqual([false, true]);
  });

  it('runs no handler and logs no error for a body that was cut off', async () => {
    const notes: string[] = [];
    const { api, port, errors } = await serveLibrary({}, (text) => notes.push(text));
    const { socket, closed } = await openSocket(port);
    socket.end(`${jsonHead('POST /notes', 50)}{"text":""}`);
    await closed;
    await api.close();
    expect([notes, errors]).toEqual([[], []]);
  });
});

describe('an offer to change protocol', () => {
  const taking = plugin((host) =>
    host.upgrade((request, socket) => {
      if (request.headers.upgrade === 'echo') socket.end('HTTP/1.1 101 Switching Protocols\r\n\r\ntaken');
      return request.headers.upgrade === 'echo';
    }),
  );

  it('goes to the plugin that takes it', async () => {
    const { socket, closed } = await openSocket((await serveLibrary({ plugins: [taking] })).port);
    socket.write(head('GET /api', 'Connection: Upgrade', 'Upgrade: echo'));
    expect(await closed).toMatch(/taken$/);
  });

  it.each([[[]], [[taking]]])('is otherwise overlooked (%#)', async (plugins) => {
    const { url } = await serveLibrary({ plugins });
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const sent = { agent, json: { pages: 1 }, headers: { Connection: 'Upgrade', Upgrade: 'h2c' } };
    expect((await exchange(url, 'POST /api/Echo', sent)).body).toEqual({ pages: 1 });
    expect(await exchange(url, 'POST /other', sent)).toMatchObject({ ...problem(404, 'not_found'), reused: true });
  });
});

describe('closing', () => {
  it('answers what is in flight, pipelined requests too, then ends the connection', async () => {
    const release = gate();
    let running = 0;
    const { api, port, url } = await serveLibrary({}, () => (running++, release.opened));
    const { socket, closed } = await openSocket(port);
    socket.write(note + note);
    await expect.poll(() => running, patiently).toBe(2);
    const closing = api.close();
    await expect.poll(() => exchange(url, 'GET /api').catch((error) => error.code), patiently).toBe('ECONNREFUSED');
    release.open();
    await closing;
    expect((await closed).match(/HTTP\/1.1 \d+|Connection: close/g)).toEqual([
      'HTTP/1.1 204',
      'HTTP/1.1 204',
      'Connection: close',
    ]);
  });

  it('waits for the rest of a request that has begun', async () => {
    const { api, port, url } = await serveLibrary();
    const { socket, closed } = await openSocket(port);
    socket.write(note.slice(0, 20));
    await exchange(url, 'GET /api');
    const idle = await openSocket(port);
    await exchange(url, 'GET /api');
    const closing = api.close();
    await idle.closed;
    socket.write(note.slice(20));
    expect(await closed).toMatch(/^HTTP\/1.1 204/);
    await closing;
  });

  it('does not wait for idle connections', async () => {
    const { api, port } = await serveLibrary();
    const { socket, closed, received } = await openSocket(port);
    socket.write(head('GET /api'));
    await expect.poll(received, patiently).toContain('Library');
    await api.close();
    expect(await closed).toContain('keep-alive');
  });

  it('lets a slow reader have all of a large answer', async () => {
    const title = 'a'.repeat(2e7);
    const sent = gate();
    const sending = plugin((host) => host.use((_request, response) => (response.end(title), sent.open())));
    const { api, port } = await serveLibrary({ plugins: [sending] });
    const { socket, closed } = await openSocket(port);
    socket.pause().write(head('GET /file'));
    await sent.opened;
    const closing = api.close();
    setTimeout(() => socket.resume(), 200);
    expect((await closed).split('\r\n\r\n')[1]?.length).toBe(title.length);
    await closing;
  });

  it('under load, answers each request or refuses its connection', async () => {
    let handled = 0;
    const { api, url } = await serveLibrary({}, () => handled++);
    const agent = new Agent({ keepAlive: true });
    let answered = 0;
    const callers = Array.from({ length: 8 }, async () => {
      try {
        for (;;) if ((await exchange(url, 'POST /notes?text=a', { agent })).status === 204) answered++;
      } catch (error) {
        return (error as NodeJS.ErrnoException).code;
      }
    });
    await expect.poll(() => handled, patiently).toBeGreaterThan(100);
    await api.close();
    expect(new Set(await Promise.all(callers))).toEqual(new Set(['ECONNREFUSED']));
    expect(answered).toBe(handled);
  });
});
