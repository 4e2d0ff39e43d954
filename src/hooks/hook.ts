/** Something to run at a certain point. `Args` is the tuple of what it is given there. */
export interface Hook<Args extends unknown[] = unknown[]> {
  /** What `@IgnoreHooks`, `get` and `remove` know it by. Several hooks may share one. */
  readonly name: string;
  /** Yours to use, such as to tell hooks of one name apart. */
  readonly id?: string | number;
  /** A promise is awaited; any other result is ignored. */
  invoke(...args: Args): unknown;
  /** Runs when the repository is disposed. */
  dispose?(): unknown;
}

/** A class of hooks. The repository's container supplies what its constructor asks for. */
export type HookClass<Args extends unknown[] = unknown[]> = new (...dependencies: never[]) => Hook<Args>;

/** @internal */
export function isHook(value: unknown): value is Hook {
  if (typeof value !== 'object' || value === null) return false;
  return 'invoke' in value && typeof value.invoke === 'function' && 'name' in value && typeof value.name === 'string';
}
