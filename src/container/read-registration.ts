import type { AnyClass } from '../shapes/class.js';
import { ProjectError } from '../shapes/project-error.js';
import type { Lifetime } from './registration.js';
import type { Scope } from './scope.js';
import type { Service, Source } from './service.js';
import type { ServiceToken } from './token.js';

const sources = ['use', 'value', 'factory', 'provided'];
const options = [...sources, 'lifetime', 'key'];
const lifetimes: readonly Lifetime[] = ['transient', 'scoped', 'singleton'];

/** Checks the arguments of `register`, which plain JavaScript and circular imports can get wrong. */
export function readRegistration(token: ServiceToken, registration: unknown): Service {
  function refuse(cause: string): never {
    throw new ProjectError([`container.register(${token.name}):\n  ${cause}`]);
  }

  if (typeof registration !== 'object' || registration === null) {
    refuse('The second argument must be an object, such as { use: SomeClass }, { value } or { factory }.');
  }
  const given: Record<string, unknown> = { ...registration };
  const unknown = Object.keys(given).find((name) => !options.includes(name));
  if (unknown !== undefined) refuse(`"${unknown}" is not an option. The options are ${options.join(', ')}.`);
  const named = sources.filter((name) => name in given);
  if (named.length > 1) refuse(`It has ${named.join(' and ')}. Keep one of them.`);

  const { key } = given;
  if (key !== undefined && typeof key !== 'string') refuse('The key must be a string.');
  const lifetime =
    lifetimes.find((name) => name === (given.lifetime ?? 'transient')) ??
    refuse(`${JSON.stringify(given.lifetime)} is not a lifetime. Use 'transient', 'scoped' or 'singleton'.`);

  if ('value' in given) {
    if (lifetime === 'scoped') refuse('A value is shared by all requests, so it cannot be scoped. Use a factory.');
    return { token, key, lifetime: 'singleton', source: { kind: 'value', value: given.value } };
  }
  if ('provided' in given) {
    if (given.provided !== true || key !== undefined || lifetime === 'singleton') {
      refuse('Write { provided: true } alone: a provided service has no key, and lasts for one request.');
    }
    return { token, key, lifetime: 'scoped', source: { kind: 'provided' } };
  }

  const maker = named[0] === undefined ? token : given[named[0]];
  if (typeof maker !== 'function') {
    if (named[0] === undefined) refuse('A token() is no class. Give it { use }, { value } or { factory }.');
    refuse(`"${named[0]}" must be a ${named[0] === 'use' ? 'class' : 'function'}. Is it lost in a circular import?`);
  }
  if (named[0] !== 'factory' && maker.prototype === undefined)
    refuse('That is no class. For a function, use { factory }.');
  // A function's signature cannot be checked at run time; the types of `register` hold it.
  const source: Source =
    named[0] === 'factory'
      ? { kind: 'factory', factory: maker as (scope: Scope) => unknown }
      : { kind: 'class', use: maker as AnyClass };
  return { token, key, lifetime, source };
}
