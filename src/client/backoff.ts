import type { Problem } from '../shapes/problem.js';
import type { Deadline } from './deadline.js';

const firstWaitMs = 200;
const longestBackoffMs = 5000;
const longestRetryAfterMs = 60_000;
const passingStatuses = [408, 429, 502, 503, 504];

/** Whether the same request may fare better a little later. */
export function isPassing({ status, code }: Problem): boolean {
  if (code === 'invalid_response' || code === 'redirected') return false;
  return code === 'idempotency_in_progress' || passingStatuses.includes(status);
}

/** Counts one request's retries, and waits before each. */
export class Backoff {
  #used = 0;

  constructor(
    private readonly retries: number,
    private readonly deadline: Deadline,
  ) {}

  /** Gives `false`, at once, if no retry is left or the wait is too long. A server is never asked sooner than it wants. */
  async wait(headers: Headers): Promise<boolean> {
    // Chance keeps clients that failed together from coming back together.
    const backoff = Math.min(firstWaitMs * 2 ** this.#used, longestBackoffMs) * (0.5 + Math.random() / 2);
    const ms = Math.max(backoff, retryAfterMs(headers));
    if (this.#used >= this.retries || ms > longestRetryAfterMs || ms >= this.deadline.remainingMs) return false;
    this.#used += 1;
    await this.deadline.sleep(ms);
    return true;
  }
}

function retryAfterMs(headers: Headers): number {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // A date is on the server's clock, which need not agree with this one.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return value.endsWith('GMT') ? Date.parse(value) - now || 0 : 0;
}
