import { vi } from 'vitest';

/** Tries until `check` stops throwing, with patience enough for a loaded machine. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 40_000, interval: 25 });
}
