import type { Caller } from '../container/request-context.js';
import { Problem } from '../shapes/problem.js';
import { isThenable } from '../shapes/values.js';
import type { Entrance } from './catalog.js';
import type { Flight } from './flight.js';
import { andThen } from './in-turn.js';
import { candidatesFor, narrow } from './narrow.js';
import type { Awaitable } from './plugin.js';
import type { Runtime } from './runtime.js';
import type { Tenancy } from './tenancy.js';

// The steps that settle who calls what, and in which version, before any payload is read.

export function awaitStart(flight: Flight): Awaitable<void> {
  const starting = flight.runtime.lifecycle.enter();
  flight.entered = true;
  return starting;
}

export function findMessage(flight: Flight): void {
  flight.candidates = candidatesFor(flight.call.target, flight.runtime.catalog);
}

export function authenticate(flight: Flight): Awaitable<void> {
  const { trusted, items } = flight.call;
  if (items !== undefined) for (const [key, value] of items) flight.items.set(key, value);
  if (trusted === undefined) {
    return andThen(flight.runtime.authentication?.authenticator(flight.context), setCaller, flight);
  }
  setCaller(flight, trusted.caller);
}

function setCaller(flight: Flight, caller: Caller | undefined): void {
  if (caller === undefined || caller === null) {
    // Credentials are asked for before the version is looked at.
    if (flight.candidates.length > 0 && !flight.candidates.some(isAnonymous)) requireCaller(flight);
  } else if (typeof caller.id === 'string' && (caller.tenant === undefined || typeof caller.tenant === 'string')) {
    flight.caller = caller;
  } else {
    throw new TypeError('A caller must be { id, tenant? }, both of them strings. For no caller, give undefined.');
  }
}

function isAnonymous({ anonymous }: Entrance): boolean {
  return anonymous;
}

/** With an authenticator, refuses a call that has no caller. */
export function requireCaller({ caller, runtime: { authentication } }: Flight): void {
  if (caller !== undefined || authentication === undefined) return;
  const { headers = [], scheme } = authentication.credentials;
  const needed = [...headers, ...(scheme ? ['Authorization'] : [])].join(' and ');
  throw new Problem({
    status: 401,
    code: 'unauthorized',
    detail: `This message needs credentials, and none were sent. Send ${needed || 'them with it'}.`,
    headers: scheme && { 'WWW-Authenticate': scheme === 'bearer' ? 'Bearer' : 'Basic realm="api"' },
  });
}

export function enterTenant(flight: Flight): Awaitable<void> {
  return andThen(flight.runtime.tenants.of(flight.caller), setTenancy, flight);
}

function setTenancy(flight: Flight, tenancy: Tenancy): void {
  flight.enter(tenancy);
}

export function chooseVersion(flight: Flight): Awaitable<void> {
  const { runtime, call, caller } = flight;
  return andThen(call.trusted?.version ?? versionFor(runtime, call.versions, caller), setVersion, flight);
}

function setVersion(flight: Flight, version: string): void {
  flight.version = version;
}

/** The version that the values name; else the caller's pin; else the default. */
export function versionFor(runtime: Runtime, values: readonly string[], caller: Caller | undefined): Awaitable<string> {
  const { resolver, pinOf } = runtime;
  const named = resolver.named(values);
  if (pinOf === undefined || caller === undefined) return named ?? resolver.unnamed();
  const pin = pinOf(caller, named);
  return named === undefined ? andThen(pin, pinnedVersion, runtime) : andThen(pin, namedVersion, named);
}

function pinnedVersion({ resolver }: Runtime, pin: string | undefined): string {
  return resolver.unnamed(pin ?? undefined);
}

function namedVersion(named: string): string {
  return named;
}

export function narrowMessage(flight: Flight): void {
  const entrance = narrow(flight);
  flight.entrance = entrance;
  if (!entrance.anonymous) requireCaller(flight);
  const edition = flight.runtime.history.edition(entrance.message, flight.version);
  const binding = flight.tenancy.binding(entrance.message, flight.version);
  if (edition === undefined || binding === undefined) {
    throw new Error(`${entrance.newestName} has no handler in ${flight.version} with this tenant's plugins.`);
  }
  flight.edition = edition;
  flight.binding = binding;
}

export function passGuards(flight: Flight, from = 0): Awaitable<void> {
  const { guards } = flight.tenancy;
  for (let index = from; index < guards.length; index++) {
    const verdict = guards[index]?.(flight.context, flight.call.address);
    if (isThenable(verdict)) return Promise.resolve(verdict).then(passGuards.bind(undefined, flight, index + 1));
  }
}
