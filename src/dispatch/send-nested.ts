import type { RequestContext } from '../container/request-context.js';
import type { MessageClass } from '../shapes/message.js';
import { requireCaller } from './admission.js';
import { escaping, isEscaped, withoutPointers } from './escaped-problems.js';
import type { Flight } from './flight.js';
import type { Binding } from './handler-table.js';
import { invoke, onError } from './invocation.js';
import { unknownMessage } from './narrow.js';
import { accept, declared, instantiate } from './sendable.js';

const maxDepth = 32;
// A scoped service keeps the context that it was made with, so a circle through one never gets deeper.
const maxAtOnce = 10_000;

interface NestedCall {
  readonly message: MessageClass;
  readonly payload: unknown;
  readonly context: RequestContext;
  readonly depth: number;
}

/** `context.send`: hooks, interceptors and handler, within the request that is under way. */
export async function sendNested(flight: Flight, call: NestedCall): Promise<unknown> {
  const { runtime, tenancy } = flight;
  const { message, payload, context } = call;
  const binding = admit(flight, call);
  flight.nestedCalls++;
  try {
    const request = await accept(runtime, message, payload);
    const invocation = { tenancy, context, binding, request, answer: undefined };
    await invoke(invocation);
    return instantiate(runtime, message, invocation.answer);
  } catch (error) {
    await onError({ tenancy, context, binding }, error, runtime.logger);
    throw escaping(isEscaped(error) ? withoutPointers(error) : error);
  } finally {
    flight.nestedCalls--;
  }
}

function admit(flight: Flight, { message, depth }: NestedCall): Binding {
  const { name, anonymous } = declared(message);
  const place = `context.send(${message.name})`;
  if (flight.ended) throw new Error(`${place} was called after its request was over. Await it, or use api.send.`);
  if (flight.version === '') throw new Error(`${place} was called before a version was chosen. Use a later step.`);
  if (depth > maxDepth || flight.nestedCalls >= maxAtOnce) {
    const excess = depth > maxDepth ? `${maxDepth} calls deep` : `${maxAtOnce} calls at once`;
    throw new Error(`${place} is nested more than ${excess}. Look for handlers that send each other in a circle.`);
  }
  const binding = bindingFor(flight, message);
  if (binding === undefined) throw unknownMessage(`There is no message "${name}" with a handler for its newest DTO.`);
  if (!anonymous) requireCaller(flight);
  return binding;
}

/** The handler for the caller's version or, if that has none for the newest DTO, for the nearest version that has. */
function bindingFor({ tenancy, version, runtime }: Flight, message: MessageClass): Binding | undefined {
  const own = tenancy.bindingForNewestDto(message, version);
  if (own !== undefined) return own;
  const all = runtime.history.versions.map((known) => known.version);
  const at = all.indexOf(version);
  return [...all.slice(at), ...all.slice(0, at).reverse()]
    .map((other) => tenancy.bindingForNewestDto(message, other))
    .find((binding) => binding !== undefined);
}
