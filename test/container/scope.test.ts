import { setImmediate as tick } from 'node:timers/promises';
import { Container, Injectable, RequestContext, token } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { requestWith } from './request-with.js';

abstract class System {
  abstract readonly name: string;
}
@Injectable()
class Inner {
  constructor(readonly system: System) {}
}
@Injectable()
class Outer {
  constructor(readonly inner: Inner) {}
}

function selecting(): Container {
  return new Container()
    .register(System, { value: { name: 'internal' }, key: 'internal' })
    .register(System, { factory: () => ({ name: 'external' }), key: 'external', lifetime: 'scoped' })
    .select(System, (context) => context.header('X-System') as string);
}

describe('select', () => {
  it('chooses per request, at any depth', () => {
    const container = selecting();
    for (const name of ['internal', 'external', 'internal']) {
      expect(container.scope(requestWith({ 'X-System': name })).resolve(Outer).inner.system.name).toBe(name);
    }
  });

  it('chooses among a child’s registrations too', () => {
    const child = selecting()
      .child()
      .register(System, { value: { name: 'own' }, key: 'internal' });
    expect(child.scope(requestWith({ 'X-System': 'internal' })).resolve(System).name).toBe('own');
  });

  it('lists the keys when the choice is none of them, and quotes it', () => {
    const resolveWith = (headers = {}) => selecting().scope(requestWith(headers)).resolve(Outer);
    expect(() => resolveWith({ 'X-System': 'a\nb' })).toThrow('key "a\\nb". Use one of "internal", "external"');
    expect(() => resolveWith()).toThrow('Return one of: internal, external');
  });

  it('says so when the scope has no request', () => {
    expect(() => selecting().scope().resolve(System)).toThrow('container.scope(context)');
  });
});

describe('provide', () => {
  it.each(['transient', 'scoped', 'singleton'] as const)('overrides a %s service for one scope', (lifetime) => {
    const container = new Container().register(System, { factory: () => ({ name: 'usual' }), lifetime });
    const scope = container.scope();
    scope.resolve(Outer);
    scope.provide(System, { name: 'mine' });
    expect(scope.resolve(Outer).inner.system.name).toBe('mine');
    expect(container.scope().resolve(Outer).inner.system.name).toBe('usual');
  });

  it('overrides a selection but not a key, and needs no registration', () => {
    for (const container of [
      selecting(),
      new Container().register(System, { value: { name: 'internal' }, key: 'internal' }),
    ]) {
      const scope = container.scope();
      scope.provide(System, { name: 'mine' });
      expect(scope.resolve(Outer).inner.system.name).toBe('mine');
      expect(scope.resolve(System, 'internal').name).toBe('internal');
    }
  });

  it('never reaches a singleton that happens to be made in that request', () => {
    const container = new Container()
      .register(System, { value: { name: 'usual' } })
      .register(Outer, { lifetime: 'singleton' });
    const scope = container.scope();
    scope.provide(System, { name: 'mine' });
    expect(scope.resolve(Outer).inner.system.name).toBe('usual');
  });

  it('prints the chain when nobody provided a declared service', () => {
    const scope = new Container().register(System, { provided: true }).scope();
    expect(() => scope.resolve(Outer)).toThrow(/Outer -> Inner -> System \(provided\):\n {2}Nothing provided/);
  });

  it('is refused in a singleton’s factory', () => {
    const Sly = token<void>('Sly');
    const container = new Container().register(Sly, {
      factory: (scope) => scope.provide(System, { name: 'all' }),
      lifetime: 'singleton',
    });
    expect(() => container.scope().resolve(Sly)).toThrow('no request here');
  });
});

describe('disposal', () => {
  const Part = token<object>('Part');
  function scopeOf(...parts: object[]) {
    const scope = new Container().register(Part, { factory: () => parts.shift()! }).scope();
    while (parts.length > 0) scope.resolve(Part);
    return scope;
  }

  it('needs no promise when nothing is async, and happens once', () => {
    const dispose = vi.fn();
    const scope = scopeOf({ dispose }, {});
    expect(scope.dispose()).toBeUndefined();
    expect(scope.dispose()).toBeUndefined();
    expect(dispose).toHaveBeenCalledOnce();
  });

  it('goes in reverse, one at a time, by any of the three methods', async () => {
    const log: string[] = [];
    await scopeOf(
      { [Symbol.dispose]: () => log.push('first') },
      { [Symbol.asyncDispose]: () => tick().then(() => log.push('second')), dispose: () => log.push('twice') },
      {
        dispose: () =>
          tick()
            .then(() => tick())
            .then(() => log.push('third')),
      },
    ).dispose();
    expect(log).toEqual(['third', 'second', 'first']);
  });

  it('reaches everything though some fail, and reports each failure', async () => {
    const [dispose, sync, async] = [vi.fn(), new Error('sync'), new Error('async')];
    const throwing = {
      dispose() {
        throw sync;
      },
    };
    const scope = scopeOf({ dispose }, throwing, { dispose: () => Promise.reject(async) });
    await expect(scope.dispose()).rejects.toMatchObject({ errors: [async, sync] });
    expect(dispose).toHaveBeenCalledOnce();
    await expect(scopeOf(throwing).dispose()).rejects.toBe(sync);
  });

  it('covers what was made before a constructor failed', () => {
    const dispose = vi.fn();
    @Injectable()
    class Broken {
      constructor(_system: System) {
        throw new Error('broken');
      }
    }
    const scope = new Container().register(System, { factory: () => ({ name: '', dispose }) }).scope();
    expect(() => scope.resolve(Broken)).toThrow('broken');
    void scope.dispose();
    expect(dispose).toHaveBeenCalledOnce();
  });

  it.each([
    ['a singleton', 0, 1],
    ['a scoped service', 1, 1],
    ['a value', 0, 0],
    ['a provided value', 0, 0],
  ])('leaves %s that a factory only hands on to its owner', async (kind, afterScope, afterContainer) => {
    const part = { dispose: vi.fn() };
    const Alias = token<object>('Alias');
    const container = new Container().register(Alias, { factory: (scope) => scope.resolve(Part) });
    const scope = container.scope();
    if (kind === 'a value') container.register(Part, { value: part });
    else if (kind === 'a provided value') scope.provide(Part, part);
    else container.register(Part, { factory: () => part, lifetime: kind === 'a singleton' ? 'singleton' : 'scoped' });
    scope.resolve(Alias);
    await scope.dispose();
    expect(part.dispose).toHaveBeenCalledTimes(afterScope);
    await container.dispose();
    expect(part.dispose).toHaveBeenCalledTimes(afterContainer);
  });

  it('leaves a singleton’s dependencies to the container that registered it', async () => {
    const dispose = vi.fn();
    const parent = new Container()
      .register(System, { factory: () => ({ name: '', dispose }) })
      .register(Outer, { lifetime: 'singleton' });
    const child = parent.child();
    const scope = child.scope();
    scope.resolve(Outer);
    parent.resolve(System);
    await scope.dispose();
    await child.dispose();
    expect(dispose).not.toHaveBeenCalled();
    await parent.dispose();
    expect(dispose).toHaveBeenCalledOnce();
    expect(() => parent.scope().resolve(Outer)).toThrow('container has been disposed');
  });

  it('ends the scope’s use', () => {
    const container = selecting();
    const scope = container.scope();
    void scope.dispose();
    expect(() => scope.resolve(System, 'internal')).toThrow('scope has been disposed');
    expect(() => container.resolver(System, 'internal')(scope)).toThrow('scope has been disposed');
    expect(() => scope.provide(System, { name: '' })).toThrow('scope has been disposed');
  });
});

it('keeps thousands of interleaved scopes apart, and disposes of each', async () => {
  let open = 0;
  @Injectable()
  class Merchant {
    readonly name: string;
    constructor(context: RequestContext) {
      this.name = context.header('Merchant') ?? '';
      open++;
    }
    async dispose() {
      await tick();
      open--;
    }
  }
  const container = new Container().register(System, { use: Merchant, lifetime: 'scoped' });
  const names = Array.from({ length: 2000 }, (_, index) => `merchant ${index}`);
  const seen = await Promise.all(
    names.map(async (name) => {
      await using scope = container.scope(requestWith({ Merchant: name }));
      scope.resolve(System);
      await tick();
      return scope.resolve(Outer).inner.system.name;
    }),
  );
  expect(seen).toEqual(names);
  expect(open).toBe(0);
});
