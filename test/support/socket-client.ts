import { once } from 'node:events';
import type { IncomingHttpHeaders } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Tests reach into whatever JSON came back.
type Json = any;

/** Opens a socket at an `http://` URL. It is closed when the test ends. */
export async function connect(url: string, headers: Record<string, string> = {}, options: ClientOptions = {}) {
  const socket = new WebSocket(url.replace(/^http/, 'ws'), { headers, ...options });
  onTestFinished(() => socket.terminate());
  const waiting = new Map<unknown, (frame: Json) => void>();
  /** Frames that answer no `call`. */
  const frames: Json[] = [];
  let handshake: IncomingHttpHeaders = {};
  socket.on('upgrade', (response) => (handshake = response.headers));
  socket.on('message', (data) => {
    const frame = JSON.parse(String(data));
    if (waiting.has(frame.id)) waiting.get(frame.id)?.(frame);
    else frames.push(frame);
  });
  const closed = new Promise<number>((resolve) => socket.once('close', resolve));
  await once(socket, 'open');
  socket.on('error', () => undefined);

  /** Gives `undefined` if the socket closes first. */
  function call(method: string, params: object = {}): Promise<Json> {
    const id = `call-${waiting.size}`;
    const answered = new Promise((resolve) => waiting.set(id, resolve));
    socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    return Promise.race([answered, closed.then(() => undefined)]);
  }
  return { socket, call, frames, closed, handshake };
}

/** The answer to a handshake that is refused. */
export function refusedHandshake(url: string, headers: Record<string, string> = {}): Promise<Json> {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(url.replace(/^http/, 'ws'), { headers });
    socket.on('unexpected-response', async (_request, response) => {
      resolve({ status: response.statusCode, headers: response.headers, body: await json(response) });
    });
    socket.on('open', () => reject(new Error('The handshake was accepted.'))).on('error', reject);
  });
}
