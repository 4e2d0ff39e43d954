import { createApi, Handles, Inject, Message, rateLimit, timeout, version } from 'keelson';
import type { Plugin, RequestContext, Token } from 'keelson';
import { describe, expect, it } from 'vitest';

abstract class Scales {}
class Unmarked {
  constructor(readonly scales: Scales) {}
}

@Message('Weigh', { anonymous: true })
class Weigh {}

function apiNeeding(needed: typeof Scales | typeof Unmarked | Token<object>, ...plugins: Plugin[]) {
  @Handles(Weigh)
  class Weighing {
    constructor(@Inject(needed) readonly service: object) {}
    handle(): void {}
  }
  const versions = [version('1.0.0', { released: '2025-01-01' })];
  return createApi({ title: 'Test', versions, handlers: [Weighing], plugins });
}

const plugin = (register: Plugin['register']): Plugin => ({ name: 'test', register });
const hooked = (invoke: (context: RequestContext) => void): Plugin =>
  plugin(({ hooks }) => void hooks.beforeRequest.add({ name: 'hook', invoke }));

function supply(context: RequestContext): void {
  context.provide(Scales, {});
  context.provide(Unmarked, new Unmarked({}));
}

class Supplier {
  readonly name = 'supplier';
  invoke(context: RequestContext): void {
    context.provide(Unmarked, new Unmarked({}));
  }
}

describe('a service that is not registered', () => {
  it.each<[string, Plugin]>([
    ['an authenticator', plugin((host) => host.authenticate(() => ({ id: 'a' })))],
    ['a rate limit', rateLimit({ calls: 10 })],
    ['a timeout', timeout({ callMs: 1000 })],
  ])('stops startup in spite of %s', (_, extension) => {
    expect(() => apiNeeding(Scales, extension)).toThrow(/Weighing -> Scales:\n +Scales is not registered/);
  });

  it('stops startup in spite of a hook, if it is a class that takes arguments', () => {
    const idle = hooked(() => undefined);
    expect(() => apiNeeding(Unmarked, idle)).toThrow(/Unmarked is not registered.*@Injectable/);
  });

  it.each<[string, typeof Scales | typeof Unmarked, Plugin]>([
    ['a hook', Unmarked, hooked(supply)],
    ['a hook that has other code do it', Scales, hooked((context) => supply(context))],
    ['a class of hooks', Unmarked, plugin(({ hooks }) => void hooks.beforeRequest.add(class extends Supplier {}))],
    ['an instance of one', Unmarked, plugin(({ hooks }) => void hooks.beforeRequest.add(new Supplier()))],
    ['an interceptor', Scales, plugin((host) => host.intercept((_, context, next) => (supply(context), next())))],
    ['an authenticator', Scales, plugin((host) => host.authenticate((context) => void context.provide(Scales, {})))],
    [
      'a hook that is added at start',
      Unmarked,
      { ...plugin(() => undefined), start: ({ hooks }) => void hooks.beforeRequest.add(Supplier) },
    ],
  ])('can be provided by %s', async (_, needed, extension) => {
    const { status } = await apiNeeding(needed, extension).dispatch({ message: 'Weigh', payload: {} });
    expect(status).toBe(204);
  });
});
