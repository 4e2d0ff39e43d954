import { Container, Inject, Injectable, RequestContext, token, type Scope } from 'keelson';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { requestWith } from './request-with.js';

abstract class Store {}
@Injectable()
class Orders {
  constructor(readonly store: Store) {}
}
@Injectable()
class Checkout {
  constructor(readonly orders: Orders) {}
}

describe('a missing dependency', () => {
  it('is told once with its whole chain, the same at startup as on use', () => {
    const container = new Container().register(Orders).register(Checkout);
    const [fault, ...others] = container.faults();
    expect(fault).toMatch(/^Checkout -> Orders -> Store:\n {2}Store is not registered. Add container.register\(Store/);
    expect(others).toEqual([]);
    expect(() => container.resolve(Checkout)).toThrow(fault);
  });

  it('may be left to a request to provide, but not below a singleton', () => {
    expect(new Container().register(Checkout).faults({ mayBeProvided: true })).toEqual([]);
    const lasting = new Container().register(Checkout, { lifetime: 'singleton' });
    expect(lasting.faults({ mayBeProvided: true })).toEqual([expect.stringContaining('Store is not registered')]);
  });

  it('names the keys that there are', () => {
    const container = new Container().register(Orders).register(Store, { value: {}, key: 'sql' });
    expect(container.faults()).toEqual([expect.stringMatching(/only under the keys "sql".*container.select/)]);
  });

  it('is found behind a selection, as is a selection of nothing', () => {
    const Picked = token<object>('Picked');
    const container = new Container().select(Picked, () => 'a');
    expect(container.faults()).toEqual([expect.stringContaining('nothing to select from')]);
    container.register(Picked, { use: Orders, key: 'a' });
    expect(container.faults()).toEqual([
      expect.stringContaining('Picked (selected) -> Picked (key "a", Orders) -> Store:'),
    ]);
  });

  it('of a parent’s singleton is not made up for by a child', () => {
    const child = new Container().register(Orders, { lifetime: 'singleton' }).child().register(Store, { value: {} });
    expect(child.faults()).toEqual([expect.stringContaining('Orders (singleton) -> Store:')]);
  });
});

describe('a cycle', () => {
  it('of constructors is told once', () => {
    const container = new Container().register(Checkout).register(Orders).register(Store, { use: Checkout });
    expect(container.faults()).toEqual([
      expect.stringMatching(/^Checkout -> Orders -> Store \(Checkout\) -> Orders:\n.*cycle/),
    ]);
    expect(() => container.resolve(Checkout)).toThrow(container.faults()[0]);
  });

  it('through a factory is found when it runs', () => {
    const container = new Container();
    container.register(Store, { factory: () => container.resolve(Orders), lifetime: 'singleton' });
    expect(() => container.resolve(Store)).toThrow(/Store \(factory, singleton\) -> Orders -> Store.*\n.*cycle/);
  });
});

describe('a singleton that would hold something of a request', () => {
  @Injectable()
  class ContextStore {
    constructor(readonly context: RequestContext) {}
  }
  const ways: [string, (container: Container) => Container][] = [
    ['Store (factory, scoped)', (container) => container.register(Store, { factory: () => ({}), lifetime: 'scoped' })],
    ['Store (provided)', (container) => container.register(Store, { provided: true })],
    ['Store (selected)', (container) => container.register(Store, { value: {}, key: 'a' }).select(Store, () => 'a')],
    ['Store (ContextStore) -> RequestContext', (container) => container.register(Store, { use: ContextStore })],
  ];

  it.each(ways)('is refused at startup and on use: %s', (end, arrange) => {
    const container = arrange(new Container()).register(Checkout, { lifetime: 'singleton' });
    const expected = `Checkout (singleton) -> Orders -> ${end}:\n  Checkout outlives requests`;
    expect(container.faults({ mayBeProvided: true })).toEqual([expect.stringContaining(expected)]);
    const scope = container.scope(requestWith());
    scope.provide(Store, {});
    expect(() => scope.resolve(Checkout)).toThrow(expected);
  });

  it.each(ways)('is refused through a factory: %s', (end, arrange) => {
    const container = arrange(new Container());
    for (const factory of [(scope: Scope) => scope.resolve(Orders), () => container.resolve(Orders)]) {
      container.register(Checkout, { factory: (scope) => new Checkout(factory(scope)), lifetime: 'singleton' });
      expect(() => container.scope(requestWith()).resolve(Checkout)).toThrow(
        `Checkout (factory, singleton) -> Orders -> ${end}:\n  Checkout outlives requests`,
      );
    }
  });

  it('is refused when the factory keeps its scope for later', () => {
    const Later = token<() => RequestContext>('Later');
    const container = new Container().register(Later, {
      factory: (scope) => () => scope.resolve(RequestContext),
      lifetime: 'singleton',
    });
    expect(container.scope(requestWith()).resolve(Later)).toThrow('belongs to one request');
  });
});

it('lists every parameter that cannot be read', () => {
  @Injectable()
  class Vague {
    constructor(_settings: { port: number }, _name: string, @Inject(undefined as never) _lost: Store) {}
  }
  class Unrecorded {
    constructor(_store: Store) {}
  }
  expect(new Container().register(Vague).register(Unrecorded).faults()).toEqual([
    expect.stringMatching(/Parameter 1 of Vague's constructor has the type Object.*@Inject\(token\)/),
    expect.stringMatching(/Parameter 2 .* String/),
    expect.stringMatching(/Parameter 3 .* undefined.*circular import/),
    expect.stringMatching(/Unrecorded.*emitDecoratorMetadata/),
  ]);
});

function nodeNeeding(needs: ReturnType<typeof token>[]) {
  class Node {}
  needs.forEach((need, index) => Inject(need)(Node, undefined, index));
  return Node;
}

it('inspects a deep graph of shared services without walking every path', () => {
  const container = new Container();
  let below = token('Missing');
  for (let depth = 0; depth < 300; depth++) {
    const use = nodeNeeding([below, below]);
    below = token(`Level${depth}`);
    container.register(below, { use });
  }
  expect(container.faults()).toEqual([expect.stringMatching(/^Level299 .* -> Missing:/)]);
});

it('finds a fault at startup exactly when some service cannot be resolved', () => {
  const service = fc.record({
    slot: fc.nat(5),
    needs: fc.array(fc.nat(5), { maxLength: 2 }),
    lifetime: fc.constantFrom('transient', 'scoped', 'singleton'),
    inChild: fc.boolean(),
  });
  const verdicts = new Set<boolean>();
  const agree = fc.property(
    fc.array(service, { maxLength: 6 }),
    fc.subarray([0, 1, 2, 3, 4, 5], { minLength: 4 }),
    (services, leaves) => {
      const tokens = Array.from({ length: 6 }, (_, index) => token(`S${index}`));
      const parent = new Container();
      const child = parent.child();
      for (const slot of leaves) parent.register(tokens[slot]!, { use: nodeNeeding([]) });
      for (const { slot, needs, lifetime, inChild } of services) {
        const use = nodeNeeding(needs.map((need) => tokens[need]!));
        (inChild ? child : parent).register(tokens[slot]!, { use, lifetime });
      }
      const resolveAll = () => child.registrations.map(({ token }) => child.scope().resolve(token));
      const sound = child.faults().length === 0;
      verdicts.add(sound);
      if (sound) expect(resolveAll).not.toThrow();
      else expect(resolveAll).toThrow(/not registered|cycle|outlives/);
    },
  );
  fc.assert(agree, { seed: 3, numRuns: 500 });
  expect(verdicts.size).toBe(2);
});
