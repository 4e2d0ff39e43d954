/** Lets in one holder at a time, in order of arrival. */
export class Lock {
  readonly #waiting = new Set<() => void>();
  #isHeld = false;

  /** Resolves to whether the lock was taken in time. */
  take(timeoutMs: number): Promise<boolean> {
    if (!this.#isHeld) return Promise.resolve((this.#isHeld = true));
    return new Promise((resolve) => {
      const admit = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
      const timer = setTimeout(() => {
        this.#waiting.delete(admit);
        resolve(false);
      }, timeoutMs);
      this.#waiting.add(admit);
    });
  }

  release(): void {
    const [next] = this.#waiting;
    if (next === undefined) {
      this.#isHeld = false;
      return;
    }
    this.#waiting.delete(next);
    // Writers block the thread while they sync, so a line of them must leave turns for other requests.
    setImmediate(next);
  }
}
