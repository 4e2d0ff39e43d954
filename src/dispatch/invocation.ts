import type { RequestContext } from '../container/request-context.js';
import type { HookRepository } from '../hooks/hook-repository.js';
import { whileIgnoring } from '../hooks/ignore-hooks.js';
import type { Binding } from './handler-table.js';
import type { AnyHandler } from './handles.js';
import { andThen, inTurn } from './in-turn.js';
import type { Logger } from './logger.js';
import type { Awaitable } from './plugin.js';
import type { Tenancy } from './tenancy.js';

/** A valid message on its way through hooks, interceptors and handler: a call from outside, or a nested one. */
export interface Invocation {
  readonly tenancy: Tenancy;
  readonly context: RequestContext;
  readonly binding: Binding;
  readonly request: object;
  answer: unknown;
}

/** Enough of an invocation to run hooks; one that failed early has no handler. */
type Hooked = Pick<Invocation, 'tenancy' | 'context'> & { readonly binding: Binding | undefined };

const steps = [beforeHandle, handle, afterHandle];

/** Sets `invocation.answer`. */
export function invoke(invocation: Invocation): Awaitable<void> {
  return inTurn(steps, invocation);
}

export function beforeRequest({ tenancy: { hooks }, context, binding }: Hooked): Awaitable<void> {
  if (hasHooks(hooks.beforeRequest, binding)) return fire(hooks.beforeRequest, binding, [context]);
}

function beforeHandle({ tenancy: { hooks }, context, binding, request }: Invocation): Awaitable<void> {
  if (hasHooks(hooks.beforeHandle, binding)) return fire(hooks.beforeHandle, binding, [request, context]);
}

function handle(invocation: Invocation): Awaitable<void> {
  return andThen(intercept(invocation, 0, invocation.request), setAnswer, invocation);
}

function afterHandle({ tenancy: { hooks }, context, binding, request, answer }: Invocation): Awaitable<void> {
  if (hasHooks(hooks.afterHandle, binding)) return fire(hooks.afterHandle, binding, [answer, request, context]);
}

/** Never fails: the error in hand is the one that the caller must hear of. */
export function onError(hooked: Hooked, error: unknown, logger: Logger): Awaitable<void> {
  const { tenancy, context, binding } = hooked;
  if (!hasHooks(tenancy.hooks.onError, binding)) return;
  return fire(tenancy.hooks.onError, binding, [error, context]).catch((err: unknown) =>
    logger.error({ requestId: context.id, err }, 'An onError hook failed.'),
  );
}

function intercept(invocation: Invocation, index: number, message: object): unknown {
  const { tenancy, context, binding } = invocation;
  const interceptor = tenancy.interceptors[index];
  if (interceptor !== undefined) return interceptor(message, context, nextAfter(invocation, index, message));
  if (binding.ignored === undefined) return runHandler(binding, message, context);
  return whileIgnoring(binding.ignored, runHandler.bind(undefined, binding, message, context));
}

function nextAfter(invocation: Invocation, index: number, given: object): (message?: object) => Promise<unknown> {
  return async (message = given) => {
    const { handled } = invocation.binding;
    if (message instanceof handled) return await intercept(invocation, index + 1, message);
    throw new TypeError(`An interceptor gave next() what is no ${handled.name}. Make one with convertTo().`);
  };
}

function runHandler({ handler }: Binding, message: object, context: RequestContext): unknown {
  return context.resolve<AnyHandler>(handler).handle(message, context);
}

function setAnswer(invocation: Invocation, answer: unknown): void {
  const { handler, handled } = invocation.binding;
  if (handled.returns !== undefined && (answer === undefined || answer === null)) {
    const cause = `${handler.name}, or an interceptor around it, gave ${answer}`;
    throw new TypeError(
      `${cause}, but ${handled.name} returns ${handled.returns.name}. Return one, or throw a Problem.`,
    );
  }
  invocation.answer = answer;
}

/** Where no hook would run, the call need not wait for a promise. */
function hasHooks(repositories: readonly Pick<HookRepository, 'hasBeyond'>[], binding: Binding | undefined): boolean {
  for (const repository of repositories) if (repository.hasBeyond(binding?.ignored)) return true;
  return false;
}

function fire<Args extends unknown[]>(
  repositories: readonly HookRepository<Args>[],
  binding: Binding | undefined,
  args: Args,
): Promise<void> {
  const run = async (): Promise<void> => {
    for (const repository of repositories) if (repository.size > 0) await repository.invokeAll(...args);
  };
  return binding?.ignored === undefined ? run() : whileIgnoring(binding.ignored, run);
}
