import { ProjectError } from '../shapes/project-error.js';
import type { ServiceToken } from './token.js';

/** What `@Inject` was given. A circular import can leave the token undefined. */
interface Injection {
  readonly token: unknown;
  readonly key: string | undefined;
}

const injections = new WeakMap<object, Map<number, Injection>>();

/** Says which service a constructor parameter gets, where its type cannot: a `token()`, or one under a key. */
export function Inject(token: ServiceToken, key?: string): (target: object, member: undefined, index: number) => void {
  return (target, member: string | symbol | undefined, index) => {
    if (member !== undefined) {
      const owner = typeof target === 'function' ? target : target.constructor;
      throw new ProjectError([
        `${owner.name}.${String(member)}:\n  @Inject works on a constructor's parameters only. Move it to one.`,
      ]);
    }
    injections.set(target, (injections.get(target) ?? new Map<number, Injection>()).set(index, { token, key }));
  };
}

/**
 * The class's own `@Inject` parameters, by position.
 * @internal
 */
export function injectionsOf(target: object): ReadonlyMap<number, Injection> | undefined {
  return injections.get(target);
}
