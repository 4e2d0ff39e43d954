import { setImmediate } from 'node:timers/promises';

let waiting: Promise<void> | undefined;

/**
 * Settles once this turn of the event loop has read all its sockets. The requests that wait for it then take each step
 * of the pipeline together, with no system call in between, which keeps that code in the processor's caches.
 */
export function afterReads(): Promise<void> {
  return (waiting ??= setImmediate().then(() => (waiting = undefined)));
}
