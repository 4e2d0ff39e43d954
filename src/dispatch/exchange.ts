import { Problem } from '../shapes/problem.js';
import { isTooDeep } from '../shapes/too-deep.js';
import { isThenable } from '../shapes/values.js';
import type { Input } from '../versions/edition.js';
import type { Reply } from './call.js';
import { isEscaped, withoutPointers } from './escaped-problems.js';
import type { Flight } from './flight.js';
import { andThen } from './in-turn.js';
import { invoke } from './invocation.js';
import { pathValues } from './narrow.js';
import type { Awaitable, Exchange } from './plugin.js';

// The steps from a payload to a reply, both in the caller's version.

export function readInput(flight: Flight): Awaitable<void> {
  return andThen(flight.call.input(), setInput, flight);
}

function setInput(flight: Flight, input: Input): void {
  const { call, entrance, runtime } = flight;
  // HTTP measures the depth as it reads the body.
  if (call.transport !== 'http') limitDepth(input.body, runtime.limits.depth);
  flight.input =
    typeof call.target === 'string' || !entrance?.parameters.length
      ? input
      : { ...input, path: pathValues(entrance, call.target, runtime.catalog) };
}

export function limitDepth(payload: unknown, limit: number): void {
  if (!isTooDeep(payload, limit)) return;
  const detail = `The payload is nested more than ${limit} levels deep. Send a flatter one.`;
  throw new Problem({ status: 400, code: 'body_too_deep', detail });
}

export function decode(flight: Flight): Awaitable<void> {
  const { edition, input, runtime, binding } = flight;
  return andThen(edition.decode(input, runtime.reading, binding.handled), setRequest, flight);
}

function setRequest(flight: Flight, request: object): void {
  flight.request = request;
}

/** Runs wrappers, hooks, interceptors and the handler, and converts the answer down. */
export function answer(flight: Flight): Awaitable<void> {
  const reply = flight.tenancy.wrappers.length === 0 ? respond(flight) : wrap(flight, new FlightExchange(flight), 0);
  return andThen(reply, setReply, flight);
}

function wrap(flight: Flight, exchange: Exchange, index: number): Awaitable<Reply> {
  const wrapper = flight.tenancy.wrappers[index];
  return wrapper === undefined ? respond(flight) : wrapper(exchange, () => wrap(flight, exchange, index + 1));
}

function respond(flight: Flight): Awaitable<Reply> {
  let invoked: Awaitable<void>;
  try {
    invoked = invoke(flight);
  } catch (error) {
    return rethrow(flight, error);
  }
  return isThenable(invoked)
    ? invoked.then(encode.bind(undefined, flight), rethrow.bind(undefined, flight))
    : encode(flight);
}

function encode(flight: Flight): Reply {
  const { edition, answer, binding } = flight;
  flight.encoded = edition.encode(answer, binding.handled);
  return { status: edition.status, body: flight.encoded };
}

/** Puts a problem's pointers into the caller's names. */
function rethrow(flight: Flight, error: unknown): never {
  if (!(error instanceof Problem) || error.errors === undefined) throw error;
  let shown = error;
  if (isEscaped(error)) shown = withoutPointers(error);
  else if (flight.sent === undefined) shown = flight.edition.translate(error, flight.input, flight.binding.handled);
  flight.translation = { thrown: error, shown };
  throw shown;
}

function setReply(flight: Flight, reply: Reply): void {
  if (!Number.isInteger(reply?.status)) {
    throw new TypeError('A wrapper gave no reply. Return what next() gives, or a { status, body } of its own.');
  }
  flight.reply = reply;
}

class FlightExchange implements Exchange {
  readonly message: Exchange['message'];
  readonly name: string;
  readonly context: Exchange['context'];
  readonly #flight: Flight;

  constructor(flight: Flight) {
    this.message = flight.edition.message;
    this.name = flight.edition.name;
    this.context = flight.context;
    this.#flight = flight;
  }

  get position(): number {
    return this.#flight.call.position ?? 0;
  }

  get endpoint(): string | undefined {
    return this.#flight.call.endpoint;
  }

  get input(): Input {
    const flight = this.#flight;
    const { query } = flight.input;
    if (query === undefined) return flight.input;
    // Plugins store this, and a query may hold an API key too.
    const names = new Set(flight.edition.request.fields.map(({ name }) => name));
    return { ...flight.input, query: Object.fromEntries(Object.entries(query).filter(([name]) => names.has(name))) };
  }

  // No field: V8 puts a closure that is assigned to one in the old generation, and it would drag each call there.
  get abort(): Exchange['abort'] {
    return (reason) => this.#flight.abort(reason);
  }
}
