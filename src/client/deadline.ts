import { Problem } from '../shapes/problem.js';

/** A longer timer fires at once. */
const maxTimerMs = 2 ** 31 - 1;

/** Ends one call when its time is up or its caller aborts it. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #endsAt: number;
  readonly #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #follow = (): void => this.#controller.abort(this.outer?.reason);

  constructor(
    timeoutMs: number,
    private readonly outer: AbortSignal | undefined,
  ) {
    this.#endsAt = performance.now() + timeoutMs;
    if (outer?.aborted) this.#follow();
    outer?.addEventListener('abort', this.#follow);
    if (timeoutMs <= maxTimerMs) this.#timer = setTimeout(() => this.#controller.abort(timedOut(timeoutMs)), timeoutMs);
  }

  get remainingMs(): number {
    return this.#endsAt - performance.now();
  }

  /** Stops waiting at the end, even for work that heeds no signal. */
  async race<T>(work: Promise<T>): Promise<T> {
    const { signal } = this;
    let wake = (): void => undefined;
    const ended = new Promise<void>((resolve) => (wake = resolve));
    signal.addEventListener('abort', wake);
    if (signal.aborted) wake();
    try {
      await Promise.race([ended, work]);
    } finally {
      signal.removeEventListener('abort', wake);
    }
    signal.throwIfAborted();
    return work;
  }

  async sleep(ms: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await this.race(new Promise((resolve) => (timer = setTimeout(resolve, ms)))).finally(() => clearTimeout(timer));
  }

  /** Leaves nothing that keeps a process alive or stays on the caller's signal. */
  release(): void {
    clearTimeout(this.#timer);
    this.outer?.removeEventListener('abort', this.#follow);
  }
}

function timedOut(timeoutMs: number): Problem {
  const detail = `No answer came within ${timeoutMs} ms. The call may or may not have taken effect. If the server needs longer, raise "timeoutMs".`;
  return new Problem({ status: 504, code: 'timeout', detail });
}
