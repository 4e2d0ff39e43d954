import type { Caller } from '../container/request-context.js';
import { authenticate, awaitStart, versionFor } from './admission.js';
import { discover } from './discover.js';
import type { Dispatcher, Greeting } from './dispatcher.js';
import { Flight } from './flight.js';
import { inTurn } from './in-turn.js';
import { run } from './pipeline.js';
import type { PluginHost } from './plugin.js';
import { refusal } from './refusal.js';
import type { Runtime } from './runtime.js';

export function createDispatcher(runtime: Runtime): Dispatcher {
  return {
    ...transportSide(() => runtime, runtime),
    versions: runtime.history.versions,
    routes: [...runtime.catalog.byRoute.keys()],
    logger: runtime.logger,
    discover: (caller) => whileOpen(runtime, () => discover(runtime, caller)),
  };
}

/** The part that plugins get too. They get it while they register, before there is a runtime. */
export function transportSide(
  runtime: () => Runtime,
  { limits, newId }: Pick<Runtime, 'limits' | 'newId'>,
): PluginHost['dispatcher'] {
  return {
    limits,
    newId,
    start: () => runtime().lifecycle.start(),
    run: (call) => run(new Flight(runtime(), call)),
    identify: (greeting) => identify(runtime(), greeting),
    choose: (versions, caller) => whileOpen(runtime(), async () => versionFor(runtime(), versions, caller)),
    refuse: (error, requestId = newId(), version) =>
      refusal(runtime().lifecycle.forCaller(error), { requestId, version }, runtime()),
  };
}

async function identify(
  runtime: Runtime,
  greeting: Greeting,
): Promise<{ caller: Caller | undefined; items: Map<unknown, unknown> }> {
  const { transport, versions, url, address, id, items, trusted } = greeting;
  // Member by member, as a transport's greeting may be an instance whose methods a spread would lose.
  const methods = { header: greeting.header.bind(greeting), signal: greeting.signal?.bind(greeting) };
  const call = { transport, versions, url, address, id, items, trusted, ...methods };
  const flight = new Flight(runtime, { ...call, target: '', input: () => ({ body: {} }) });
  try {
    await inTurn([awaitStart, authenticate], flight);
    return { caller: flight.caller, items: flight.items };
  } finally {
    await flight.dispose();
    if (flight.entered) runtime.lifecycle.leave();
  }
}

/** Runs what may use a plugin's connections: after `start`, and before `stop`. */
async function whileOpen<T>({ lifecycle }: Runtime, work: () => Promise<T>): Promise<T> {
  const starting = lifecycle.enter();
  try {
    await starting;
    return await work();
  } finally {
    lifecycle.leave();
  }
}
