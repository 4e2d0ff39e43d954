import { isDeepStrictEqual } from 'node:util';
import { BenchError } from '../bench-error.mjs';

/** Sends a request and gives its JSON answer. It stops the run unless the status, and the body if given, are as expected. */
export async function expectAnswer(what, { url, ...request }, status, body) {
  const response = await fetch(url, { ...request, redirect: 'manual', signal: AbortSignal.timeout(30_000) });
  const text = await response.text();
  const answer = response.ok && response.status === status ? JSON.parse(text) : undefined;
  if (response.status === status && (body === undefined || isDeepStrictEqual(answer, body))) return answer;
  throw new BenchError(
    `The contenders do not do the same work: ${what}.\n` +
      `  Expected ${status} ${JSON.stringify(body) ?? ''}\n  Received ${response.status} ${text.slice(0, 1000)}`,
  );
}
