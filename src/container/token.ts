import type { AnyClass } from '../shapes/class.js';

declare const standsFor: unique symbol;

/** Names a service that has no class of its own, such as an interface or a string. */
export interface Token<T> {
  readonly name: string;
  readonly [standsFor]: T;
}

/** Whatever a service is asked for by. */
export type ServiceToken<T = unknown> = Token<T> | AnyClass<T>;

/** Makes a token to register a service under and to `@Inject`. The name is for errors: no two tokens are the same. */
export function token<T>(name: string): Token<T> {
  // The second member exists for the compiler alone.
  return Object.freeze({ name }) as Token<T>;
}

/** @internal */
export function isToken(value: unknown): value is ServiceToken {
  if (typeof value === 'function') return true;
  return typeof value === 'object' && value !== null && 'name' in value && typeof value.name === 'string';
}
