import type { Service } from './service.js';
import type { ServiceToken } from './token.js';

/** One step from what was asked for down to a dependency. A step that nothing is registered for has no source. */
export type Link = Pick<Service, 'token' | 'key'> & Partial<Service>;

/** The way to a dependency, which every fault of the container starts with. */
export type Chain = readonly Link[];

export function faultAt(chain: Chain, cause: string): string {
  return `${chain.map(describe).join(' -> ')}:\n  ${cause}`;
}

/** The singleton that would keep whatever is made at the end of the chain. */
export function holderIn(chain: Chain): Link | undefined {
  return chain.findLast((link) => link.lifetime === 'singleton');
}

export const cycleCause =
  'These depend on each other in a cycle, so none can be made first. Move what they share into a service of its own.';

export function captiveCause(holder: Link, held: Link): string {
  return (
    `${nameOf(holder.token)} outlives requests, so it would keep one request's ${nameOf(held.token)} for all ` +
    `others. Make it 'scoped' or 'transient'; if it must last, as a hook does, let it call ` +
    `context.resolve(${nameOf(held.token)}) or take the value as an argument in each call.`
  );
}

export function missingCause({ token, key }: Link, keys: readonly string[]): string {
  const name = nameOf(token);
  const known = keys.map(quote).join(', ');
  if (key !== undefined) {
    const others = keys.length > 0 ? `Use one of ${known}, or add` : 'Add';
    return `${name} is not registered under the key ${quote(key)}. ${others} it with container.register(${name}, { use, key }).`;
  }
  if (keys.length > 0) {
    return `${name} is registered only under the keys ${known}. Name one with @Inject(${name}, key), or choose per request with container.select(${name}, ...).`;
  }
  const mark = typeof token === 'function' ? ', or mark it with @Injectable() if it is not abstract' : '';
  return (
    `${name} is not registered. Add container.register(${name}, { use, value or factory })${mark}. ` +
    `If each request brings its own, register it with { provided: true } and call context.provide(${name}, value).`
  );
}

export function nameOf(token: ServiceToken): string {
  return token.name || 'an unnamed class';
}

function describe({ token, key, lifetime, source }: Link): string {
  const notes = key === undefined ? [] : [`key ${quote(key)}`];
  if (source?.kind === 'class' && source.use !== token) notes.push(nameOf(source.use));
  if (source?.kind === 'factory' || source?.kind === 'selected' || source?.kind === 'provided') notes.push(source.kind);
  if ((source?.kind === 'class' || source?.kind === 'factory') && lifetime && lifetime !== 'transient') {
    notes.push(lifetime);
  }
  return notes.length === 0 ? nameOf(token) : `${nameOf(token)} (${notes.join(', ')})`;
}

// A key may come straight from a header, and the fault goes to the log.
function quote(key: string): string {
  return JSON.stringify(key.length > 100 ? `${key.slice(0, 100)}...` : key);
}
