/** Calls a function over and over after a warm-up. Gives calls a second, and the last result for the caller to check. */
export async function timeCalls(call, { seconds, warmUpSeconds }) {
  // Startup's garbage is no cost of a call.
  globalThis.gc();
  await repeat(call, warmUpSeconds);
  return repeat(call, seconds);
}

async function repeat(call, seconds) {
  const start = performance.now();
  let [calls, elapsed, last] = [0, 0, undefined];
  while (elapsed < seconds) {
    // In batches, so that reading the clock adds next to nothing.
    for (let index = 0; index < 20; index++, calls++) {
      last = call();
      if (last instanceof Promise) last = await last;
    }
    elapsed = (performance.now() - start) / 1000;
  }
  return { rate: calls / elapsed, last };
}
