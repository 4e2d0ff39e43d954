import 'reflect-metadata';
import { ancestry, type AnyClass } from '../shapes/class.js';
import { injectionsOf } from './inject.js';
import { isClass } from './is-class.js';
import { isToken, type ServiceToken } from './token.js';

/** What one constructor parameter gets: a service, its own default, or nothing, for the reason given. */
export type Parameter =
  | { readonly kind: 'service'; readonly token: ServiceToken; readonly key: string | undefined }
  | { readonly kind: 'default' }
  | { readonly kind: 'fault'; readonly cause: string };

// What compilers record for types that do not exist at run time, or say nothing about which service is meant.
const vagueTypes = new Set<unknown>([Object, String, Number, Boolean, BigInt, Symbol, Array, Function, Promise]);

/** Reads what a class's constructor asks for. A class with no constructor of its own asks what its base class does. */
export function parametersOf(target: AnyClass): Parameter[] {
  for (const owner of ancestry(target)) {
    const recorded: unknown = Reflect.getOwnMetadata('design:paramtypes', owner);
    const types: readonly unknown[] | undefined = Array.isArray(recorded) ? recorded : undefined;
    const injected = [...(injectionsOf(owner)?.keys() ?? [])];
    // Bases such as EventEmitter and Error are plain functions, whose parameters are optional.
    const required = owner === target || isClass(owner) ? owner.length : 0;
    const length = Math.max(types?.length ?? 0, required, ...injected.map((index) => index + 1));
    if (types !== undefined || length > 0) return Array.from({ length }, (_, index) => read(owner, index, types));
  }
  return [];
}

function read(owner: AnyClass, index: number, types: readonly unknown[] | undefined): Parameter {
  const place = `Parameter ${index + 1} of ${owner.name}'s constructor`;
  const injection = injectionsOf(owner)?.get(index);
  const type = injection ? injection.token : types?.[index];
  if (isToken(type) && (injection || !vagueTypes.has(type))) {
    return { kind: 'service', token: type, key: injection?.key };
  }
  // A function's length stops at its first parameter with a default.
  if (!injection && index >= owner.length) return { kind: 'default' };
  if (!injection && types === undefined) {
    const cause =
      `The parameter types of ${owner.name}'s constructor were not recorded. Mark ${owner.name} with @Injectable(), ` +
      'and compile with "experimentalDecorators" and "emitDecoratorMetadata" on. tsx and esbuild record no types: ' +
      'use tsc, SWC or "keelson serve", or give every parameter an @Inject(token).';
    return { kind: 'fault', cause };
  }
  if (!isToken(type)) {
    const cause =
      `${place} asks for ${typeof type === 'string' ? `the string "${type}"` : String(type)}, not a class or token. ` +
      'A circular import is the usual cause: move what it asks for to a file of its own.';
    return { kind: 'fault', cause };
  }
  const cause =
    `${place} has the type ${type.name} at run time, which names no service. For an interface, a union or a plain ` +
    'value, add @Inject(token). For a class, import it without "type", and not through a circular import.';
  return { kind: 'fault', cause };
}
