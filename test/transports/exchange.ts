import { once } from 'node:events';
import { request, type Agent, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { connect } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

interface Sent {
  readonly headers?: OutgoingHttpHeaders;
  readonly json?: unknown;
  readonly raw?: string | Buffer;
  readonly agent?: Agent;
}

/** One request, such as `'GET /books/1'`, sent with exactly the path and headers given. */
export async function exchange(origin: string, line: string, { headers, json, raw, agent }: Sent = {}) {
  const [method, path] = line.split(' ');
  const payload = raw ?? JSON.stringify(json);
  const all = Object.entries({ 'Content-Type': payload === undefined ? undefined : 'application/json', ...headers });
  const sent = Object.fromEntries(all.filter(([, value]) => value !== undefined));
  const outgoing = request(origin, { method, path, headers: sent, agent: agent ?? false }).end(payload);
  const [incoming] = (await once(outgoing, 'response')) as [IncomingMessage];
  const text = await readText(incoming);
  const body = text !== '' && incoming.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
  return { status: incoming.statusCode, headers: incoming.headers, text, body, reused: outgoing.reusedSocket };
}

/** A bare connection, for what no HTTP client would send. */
export async function openSocket(port: number) {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  let received = '';
  socket.on('data', (chunk) => (received += chunk));
  /** Everything that was received; rejects if the connection was reset. */
  const closed = once(socket, 'close').then(() => received);
  return { socket, closed, received: () => received };
}

export function head(line: string, ...headers: string[]): string {
  return [`${line} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n');
}

export function jsonHead(line: string, length: number, ...headers: string[]): string {
  return head(line, 'Content-Type: application/json', `Content-Length: ${length}`, ...headers);
}

export function problem(status: number, code: string) {
  return { status, headers: { 'content-type': 'application/problem+json' }, body: { status, code } };
}

/** A promise that the test settles. */
export function gate() {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}
