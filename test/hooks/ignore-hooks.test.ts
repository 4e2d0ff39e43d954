import { setImmediate as tick } from 'node:timers/promises';
import { HookRepository, IgnoreHooks } from 'keelson';
import { expect, it } from 'vitest';
import { ignoredBy, whileIgnoring } from '../../src/hooks/ignore-hooks.js';

class Named {
  constructor(readonly name: string) {}
  invoke(ran: string[]) {
    ran.push(this.name);
  }
}
class Typed extends Named {}

const hooks = new HookRepository<[string[]]>().add(new Named('a'), new Named('b'), new Typed('c'));

async function whatRuns(): Promise<string> {
  await tick();
  const [inOrder, inParallel]: [string[], string[]] = [[], []];
  expect(await hooks.invokeAll(inOrder)).toBe(inOrder.length);
  expect(await hooks.invokeAllInParallel(inParallel)).toBe(inOrder.length);
  expect(inParallel).toEqual(inOrder);
  return inOrder.join('');
}

class Service {
  readonly factor = 2;

  @IgnoreHooks()
  all<T>(work: () => T): T {
    return work();
  }

  @IgnoreHooks('a')
  named<T>(work: () => T): T {
    return work();
  }

  @IgnoreHooks(Typed)
  typed<T>(work: () => T): T {
    return work();
  }

  @IgnoreHooks(['a'])
  @IgnoreHooks(/b/)
  stacked() {
    return whatRuns();
  }

  @IgnoreHooks()
  scale(value: number) {
    return value * this.factor;
  }
}
const service = new Service();

it('skips all, named or typed hooks across awaits, and leaves concurrent calls alone', async () => {
  const calls = [service.all(whatRuns), whatRuns(), service.named(whatRuns), service.typed(whatRuns)];
  expect(await Promise.all(calls)).toEqual(['', 'abc', 'bc', 'ab']);
  expect(service.all(() => hooks.get())).toHaveLength(3);
});

it('adds up when stacked or nested', async () => {
  expect(await service.stacked()).toBe('c');
  expect(await service.named(async () => [await service.typed(whatRuns), await whatRuns()])).toEqual(['b', 'bc']);
});

it('keeps a method’s this, arguments, name and synchronous answer', () => {
  expect([service.scale(4), service.scale.name, service.scale.length]).toEqual([8, 'scale', 1]);
});

it.each(['returns', 'throws', 'resolves', 'rejects'])('ends for work left behind when the method %s', async (way) => {
  let leftBehind: Promise<string> | undefined;
  const call = async () =>
    service.all(() => {
      leftBehind = whatRuns();
      if (way === 'throws') throw new Error(way);
      return way === 'returns' ? way : way === 'resolves' ? Promise.resolve(way) : Promise.reject(new Error(way));
    });
  expect(await call().catch((error: Error) => error.message)).toBe(way);
  expect(await leftBehind).toBe('abc');
});

it('covers every method of a marked class, without marking its base', async () => {
  class Base {
    run() {
      return whatRuns();
    }
  }
  @IgnoreHooks('b')
  class Quiet extends Base {}
  expect([await new Quiet().run(), await new Base().run()]).toEqual(['ac', 'abc']);
});

it('tells the pipeline what a handler’s class, its handle and their bases ignore', async () => {
  @IgnoreHooks('a')
  class Base {
    @IgnoreHooks('b')
    handle() {}
    @IgnoreHooks()
    other() {}
  }
  class Inheriting extends Base {}
  expect(await whileIgnoring(ignoredBy(Inheriting), whatRuns)).toBe('c');
  expect(ignoredBy(Service)).toBeUndefined();
});

it('makes no lazy hook just to skip it', async () => {
  class Costly extends Typed {
    constructor() {
      super('costly');
      throw new Error('made');
    }
  }
  const lazy = new HookRepository<[string[]]>({ lazy: true }).add(Costly);
  expect([await service.all(() => lazy.invokeAll([])), await service.typed(() => lazy.invokeAll([]))]).toEqual([0, 0]);
});

it('refuses a class lost in a circular import, and a property', () => {
  expect(() => IgnoreHooks(undefined as never)).toThrow('circular import');
  expect(() => IgnoreHooks()(Service.prototype, 'factor')).toThrow(/Service.factor[^]*methods and classes/);
});
