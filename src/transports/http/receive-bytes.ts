import type { IncomingMessage } from 'node:http';
import type { Limits } from '../../dispatch/limits.js';
import { Problem } from '../../shapes/problem.js';

/** Collects a body as it arrives, or rejects with a `Problem`. What is left of a refused one is read and dropped. */
export function receiveBytes(request: IncomingMessage, limits: Limits, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (request.destroyed) return reject(cutOff());
    const chunks: Buffer[] = [];
    let size = 0;
    const timer = setTimeout(() => stop(tooSlow(limits.receiveMs)), limits.receiveMs);
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      if (size > maxBytes) stop(tooLarge(limits.bodyBytes));
      else chunks.push(chunk);
    };
    const onClose = (): void => stop(cutOff());
    function stop(problem?: Problem): void {
      clearTimeout(timer);
      request.off('data', onData).off('end', stop).off('close', onClose);
      if (problem === undefined) resolve(Buffer.concat(chunks, size));
      else reject(problem);
    }
    request.on('data', onData).on('end', stop).on('close', onClose).resume();
  });
}

export function tooLarge(limit: number): Problem {
  const detail = `The body is larger than ${limit} bytes, counted after decompression. Send less at a time.`;
  return new Problem({ status: 413, code: 'body_too_large', detail });
}

export function tooSlow(limit: number): Problem {
  const detail = `The request did not arrive within ${limit} ms. Check Content-Length, and send it without pauses.`;
  return new Problem({ status: 408, code: 'request_timeout', detail, headers: { Connection: 'close' } });
}

function cutOff(): Problem {
  const detail = 'The connection ended before the whole body had arrived. Send the request again.';
  return new Problem({ status: 400, code: 'malformed_body', detail });
}
