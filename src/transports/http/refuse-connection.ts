import { STATUS_CODES, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { Problem } from '../../shapes/problem.js';
import { tooSlow } from './receive-bytes.js';

const lingerMs = 1000;

/** Answers what Node could not read as HTTP with a problem, and ends the connection. */
export function refuseConnection(
  dispatcher: Dispatcher,
  error: NodeJS.ErrnoException,
  socket: Socket,
  latest: ServerResponse | undefined,
): void {
  // Node reports each further piece of a request that was refused already.
  if (socket.writableEnded) return;
  const problem = problemFor(error.code ?? '', dispatcher.limits.receiveMs);
  // A second answer must not be taken for the answer to another request, nor land in the middle of one.
  const isOwnTurn = latest === undefined || (latest.req.complete ? latest.writableFinished : !latest.headersSent);
  if (problem === undefined || !socket.writable || !isOwnTurn) {
    socket.destroy();
    return;
  }
  const { status, id, body } = dispatcher.refuse(problem);
  const text = JSON.stringify(body) ?? '';
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Connection: close',
    'Content-Type: application/problem+json',
    `Content-Length: ${Buffer.byteLength(text)}`,
    `Request-Id: ${id}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${text}`);
  // The caller gets a moment to read it, unless the rest of a late request could still arrive and be run.
  if (status === 408) socket.destroySoon();
  else setTimeout(() => socket.destroy(), lingerMs).unref();
}

function problemFor(code: string, receiveMs: number): Problem | undefined {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return tooSlow(receiveMs);
  if (code === 'HPE_HEADER_OVERFLOW') {
    const detail = 'The URL and headers together are too large. Send long values in the body.';
    return new Problem({ status: 431, code: 'headers_too_large', detail });
  }
  if (code === 'HPE_INVALID_URL') {
    const detail = 'The URL has a character that must be escaped. Escape text as UTF-8, as in %C3%BC.';
    return new Problem({ status: 400, code: 'malformed_url', detail });
  }
  if (!code.startsWith('HPE_')) return undefined;
  const detail = `The request is not valid HTTP/1.1 (${code}). Check its first line, its headers and the body's length.`;
  return new Problem({ status: 400, code: 'malformed_request', detail });
}
