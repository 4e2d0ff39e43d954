import { ancestry, type AnyClass } from '../shapes/class.js';
import type { ServiceToken } from './token.js';

/** Whether a request could provide an unregistered token: any, none, or those that a test picks. */
export type MayBeProvided = boolean | ((token: ServiceToken) => boolean);

/** The functions, classes and objects that run before a handler. */
export interface Forerunners {
  /** Hooks and interceptors, which are the place to provide a service. */
  readonly providers: readonly object[];
  /** Authenticators, guards and wrappers, which have other work. */
  readonly others: readonly object[];
}

/**
 * Which missing services to leave to the request. Nothing declares that it calls `context.provide`, so its text is the
 * only sign. Where that misleads, the fault says to register the token with `{ provided: true }`.
 */
export function mayBeProvided({ providers, others }: Forerunners): MayBeProvided {
  if ([...providers, ...others].some((code) => /\bprovide\b|\[native code\]/.test(textOf(code)))) return true;
  // A hook may have other code do it. But a class that takes arguments has more likely lost its @Injectable().
  return providers.length > 0 && ((token) => typeof token !== 'function' || token.length === 0);
}

function textOf(code: object): string {
  const maker: unknown = typeof code === 'function' ? code : code.constructor;
  // A plain function has an ancestry too, of itself alone.
  const classes = typeof maker === 'function' ? ancestry(maker as AnyClass) : [];
  const members: unknown[] = typeof code === 'function' ? [] : Object.values(code);
  return [...classes, ...members]
    .flatMap((part) => (typeof part === 'function' && part !== Object ? Function.prototype.toString.call(part) : []))
    .join('\n');
}
