import {
  authenticate,
  awaitStart,
  chooseVersion,
  enterTenant,
  findMessage,
  narrowMessage,
  passGuards,
} from './admission.js';
import type { Outcome } from './call.js';
import { fail, succeed } from './ending.js';
import { answer, decode, readInput } from './exchange.js';
import type { Flight } from './flight.js';
import { inTurn, type Step } from './in-turn.js';
import { beforeRequest } from './invocation.js';
import type { Awaitable } from './plugin.js';

/** One message's way, whatever the transport. */
const pipeline: readonly Step<Flight>[] = [
  awaitStart,
  findMessage, // among all versions and tenants
  authenticate,
  enterTenant,
  chooseVersion,
  narrowMessage, // to the caller's tenant and version
  passGuards,
  beforeRequest,
  readInput,
  decode, // validate as that version's DTO, and convert up
  answer, // wrappers, hooks, interceptors, the handler, and convert down
];

/** Takes a call through the steps. It never fails, and gives a promise only if a step did. */
export function run(flight: Flight, steps = pipeline): Awaitable<Outcome> {
  let pending: Awaitable<void>;
  try {
    pending = inTurn(steps, flight);
  } catch (error) {
    return fail(flight, error);
  }
  return pending ? pending.then(succeed.bind(undefined, flight), fail.bind(undefined, flight)) : succeed(flight);
}
