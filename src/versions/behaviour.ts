/** A change that no shape shows. List it in a version, and ask `context.has(it)`. */
export interface Behaviour {
  readonly kind: 'behaviour';
  readonly reason: string;
}

/** Marks a change of behaviour. `context.has(...)` is true from the version that lists it on. */
export function behaviour(reason: string): Behaviour {
  return Object.freeze({ kind: 'behaviour', reason });
}
