type Disposer = (this: unknown) => unknown;

/** The method that disposes of a value, if it has one. */
export function disposerOf(value: unknown): Disposer | undefined {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return undefined;
  // Any object can be asked for these members; what comes back is checked.
  const members = value as Record<PropertyKey, unknown>;
  const method = members[Symbol.asyncDispose] ?? members[Symbol.dispose] ?? members.dispose;
  return typeof method === 'function' ? (method as Disposer) : undefined;
}

/**
 * Empties the list from its end, disposing of one value after the other, whatever fails. Failure is always a rejected
 * promise; if all went well at once, there is no promise to pay for.
 */
export function disposeAll(values: unknown[], errors: unknown[] = []): Promise<void> | undefined {
  while (values.length > 0) {
    const value = values.pop();
    try {
      const outcome = disposerOf(value)?.call(value);
      if (typeof outcome === 'object' && outcome !== null && 'then' in outcome) {
        return Promise.resolve(outcome)
          .catch((error: unknown) => errors.push(error))
          .then(() => disposeAll(values, errors));
      }
    } catch (error) {
      errors.push(error);
    }
  }
  return errors.length === 0 ? undefined : fail(errors);
}

function fail(errors: readonly unknown[]): Promise<never> {
  const [first] = errors;
  if (errors.length === 1 && first instanceof Error) return Promise.reject(first);
  return Promise.reject(new AggregateError(errors, `Disposing failed ${errors.length} times.`));
}
