import { isThenable } from '../shapes/values.js';
import type { Outcome } from './call.js';
import type { Flight } from './flight.js';
import { andThen } from './in-turn.js';
import { onError } from './invocation.js';
import type { Awaitable, CallRecord } from './plugin.js';
import { refusal } from './refusal.js';

// However a call ends, its scope is disposed and the observers are told. Neither can change the answer.

export function succeed(flight: Flight): Awaitable<Outcome> {
  const { id, version, reply } = flight;
  return end(flight, { id, version, status: reply.status, body: reply.body, headers: reply.headers });
}

export function fail(flight: Flight, error: unknown): Awaitable<Outcome> {
  const { id, version, entrance, caller, runtime, translation } = flight;
  const refused = { requestId: id, version: version || undefined, message: entrance?.newestName, caller: caller?.id };
  const outcome = refusal(error, refused, runtime);
  // Before the plugins have started and after they have stopped, their hooks cannot be relied on.
  if (!flight.entered || !runtime.lifecycle.started) return end(flight, outcome);
  const thrown = translation !== undefined && translation.shown === error ? translation.thrown : error;
  return andThen(onError(flight, thrown, runtime.logger), () => end(flight, outcome), undefined);
}

function end(flight: Flight, outcome: Outcome): Awaitable<Outcome> {
  const disposing = flight.dispose();
  return disposing ? disposing.then(report.bind(undefined, flight, outcome)) : report(flight, outcome);
}

function report(flight: Flight, outcome: Outcome): Outcome {
  if (flight.tenancy.observers.length > 0) observe(flight, outcome);
  if (flight.entered) flight.runtime.lifecycle.leave();
  return outcome;
}

function observe(flight: Flight, { id, version, status, problem }: Outcome): void {
  const record: CallRecord = {
    id,
    transport: flight.call.transport,
    message: flight.messageName || undefined,
    version,
    caller: flight.caller,
    status,
    code: problem?.code,
    milliseconds: performance.now() - flight.began,
  };
  for (const observer of flight.tenancy.observers) {
    try {
      const result: unknown = observer(record);
      if (isThenable(result)) result.then(undefined, logFailure.bind(undefined, flight));
    } catch (error) {
      logFailure(flight, error);
    }
  }
}

function logFailure({ id, runtime }: Flight, err: unknown): void {
  runtime.logger.error({ requestId: id, err }, 'An observer failed.');
}
