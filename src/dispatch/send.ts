import { plainToInstance } from 'class-transformer';
import type { Caller } from '../container/request-context.js';
import type { Answer, MessageClass, Payload } from '../shapes/message.js';
import { authenticate, awaitStart, enterTenant, narrowMessage, passGuards } from './admission.js';
import type { Call } from './call.js';
import { escaping } from './escaped-problems.js';
import { answer } from './exchange.js';
import { Flight } from './flight.js';
import { headerReader, type HeaderValues } from './header-reader.js';
import type { Step } from './in-turn.js';
import { beforeRequest } from './invocation.js';
import { run } from './pipeline.js';
import type { WireMessage } from './plugin.js';
import type { Runtime } from './runtime.js';
import { accept, declared, instantiate } from './sendable.js';
import { wireForm } from './wire-form.js';

/** Who sends a message from code. */
export interface SendOptions {
  /** Trusted as it is: the authenticator does not run. */
  readonly caller?: Caller;
  /** What `context.header` gives. Without `caller`, the authenticator reads them. */
  readonly headers?: HeaderValues;
  /** What `context.items` starts with. */
  readonly items?: Iterable<readonly [unknown, unknown]>;
  /** Aborts `context.signal`. */
  readonly signal?: AbortSignal;
}

/** The pipeline for a message that is given as its class, and so is in the newest version. */
const steps: readonly Step<Flight>[] = [
  awaitStart,
  findClass,
  authenticate,
  enterTenant,
  takeNewestVersion,
  narrowMessage,
  passGuards,
  beforeRequest,
  acceptPayload,
  answer,
];

/** `api.send`. */
export async function send<M extends MessageClass>(
  runtime: Runtime,
  message: M,
  payload: Payload<M>,
  options: SendOptions = {},
): Promise<Answer<M>> {
  const { name } = declared(message);
  runtime.lifecycle.refuseWithinStart();
  const flight = new Flight(runtime, callFromCode(name, payload, options), message);
  const { problem } = await run(flight, steps);
  if (problem !== undefined) throw escaping(problem);
  // The answer is made an instance of the message's `returns`.
  return answerOf(flight, message) as Answer<M>;
}

/** `host.toWire`. */
export async function toWire(runtime: Runtime, message: MessageClass, payload: unknown): Promise<WireMessage> {
  const { name } = declared(message);
  const { history, catalog, lifecycle } = runtime;
  const version = history.newest;
  if (!catalog.named(name).some((entrance) => entrance.message === message && entrance.versions.has(version))) {
    throw new TypeError(`${message.name} cannot be sent, as it has no handler in version ${version}.`);
  }
  lifecycle.refuseWithinStart();
  // A validator may need what a plugin opens, and so does whoever stores the result.
  if (!lifecycle.started) await lifecycle.start();
  try {
    await accept(runtime, message, payload);
    return { message: name, version, payload: wireForm(history.shape(message, version), payload) };
  } catch (error) {
    throw escaping(error);
  }
}

/** The call for `api.send` and `api.dispatch`. */
export function callFromCode(
  target: string,
  payload: unknown,
  { caller, headers, items, signal }: SendOptions,
): Call & { readonly versions: string[] } {
  return {
    transport: 'in-process',
    target,
    versions: [],
    input: () => ({ body: payload === undefined ? {} : payload }),
    header: headerReader(headers),
    signal: signal && (() => signal),
    trusted: caller && { caller },
    items,
  };
}

function findClass(flight: Flight): void {
  const { call, runtime, sent } = flight;
  const named = typeof call.target === 'string' ? runtime.catalog.named(call.target) : [];
  flight.candidates = named.filter(({ message }) => message === sent);
}

function takeNewestVersion(flight: Flight): void {
  flight.version = flight.runtime.history.newest;
}

async function acceptPayload(flight: Flight): Promise<void> {
  const { body } = await flight.call.input();
  const { runtime, edition } = flight;
  flight.request = await accept(runtime, edition.message, body);
  flight.input = {
    // Few calls are asked for their wire form.
    get body() {
      return wireForm(edition.request, body);
    },
  };
}

function answerOf({ runtime, reply, encoded, answer }: Flight, message: MessageClass): object | undefined {
  if (message.returns === undefined || (answer !== undefined && reply.body === encoded)) {
    return instantiate(runtime, message, answer);
  }
  // A wrapper answered in the handler's place, as with a stored reply, so only the wire form is at hand.
  return plainToInstance(message.returns, reply.body);
}
