/** A terminal and npm both pass on one Ctrl-C, so only a later signal means "do not wait". */
const sameSignalMs = 1000;

/** Resolves on SIGINT or SIGTERM, or when the process that watches this one lets go. A second signal exits at once. */
export function stopRequest(): Promise<void> {
  return new Promise((resolve) => {
    let first: number | undefined;
    const onSignal = (): void => {
      first ??= Date.now();
      if (Date.now() - first > sameSignalMs) process.exit(1);
      resolve();
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal).once('disconnect', resolve);
  });
}
