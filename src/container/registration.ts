import type { Scope } from './scope.js';

/** How long an instance is shared: not at all, within one scope, or for the container's life. */
export type Lifetime = 'transient' | 'scoped' | 'singleton';

/** A class that is not abstract, whatever its constructor takes. */
export type Implementation<T = unknown> = new (...args: never[]) => T;

/** How a class is registered as itself. */
export interface RegistrationOptions {
  /** The default is `'transient'`. */
  readonly lifetime?: Lifetime;
  /** Tells this registration from others of the same token. */
  readonly key?: string;
}

/** Where a service comes from: a class, a factory, a value, or each request's own `provide`. */
export type Registration<T> =
  | (RegistrationOptions & { readonly use: Implementation<T> })
  | (RegistrationOptions & { readonly factory: (scope: Scope) => T })
  | { readonly value: T; readonly key?: string }
  | { readonly provided: true };
