import { setImmediate as tick } from 'node:timers/promises';
import { Container, HookRepository, Injectable, RequestContext, type Hook } from 'keelson';
import { describe, expect, expectTypeOf, it, vi } from 'vitest';
import { AuditHook, Journal } from './fixtures/plugged/audit.js';

const named = (name: string, invoke: () => unknown = vi.fn()): Hook => ({ name, invoke });
const namesIn = (hooks: Hook[]) => hooks.map(({ name }) => name);

function arrange(lazy: boolean) {
  const journal: string[] = [];
  const container = new Container().register(Journal, { value: journal });
  return { journal, container, hooks: new HookRepository({ lazy, container }) };
}

describe('adding', () => {
  it('takes instances, lists and classes, several of one class too, and makes them at once', () => {
    const { hooks, journal } = arrange(false);
    hooks.add(named('a')).add([named('b'), AuditHook], AuditHook);
    expect(journal).toEqual(['made audit', 'made audit']);
    expect(namesIn(hooks.get())).toEqual(['a', 'b', 'audit', 'audit']);
    expect(new Set(hooks.get(AuditHook)).size).toBe(2);
  });

  it.each(['invokeAll', 'invokeAllInParallel', 'get'] as const)(
    'makes a lazy hook once, on the first %s',
    async (use) => {
      const { hooks, journal } = arrange(true);
      expect(hooks.add(AuditHook).size).toBe(1);
      expect(hooks.get(Date)).toEqual([]);
      expect(journal).toEqual([]);
      await hooks[use]();
      await hooks[use]();
      expect(journal.filter((line) => line === 'made audit')).toHaveLength(1);
    },
  );

  it.each([undefined, () => {}, { name: 'a' }, { invoke() {} }, class Empty {}])('adds nothing beside %o', (bad) => {
    const hooks = new HookRepository();
    expect(() => hooks.add(named('a'), bad as never)).toThrow('is no hook');
    expect(hooks.size).toBe(0);
  });

  it('is typed by its arguments', async () => {
    const hooks = new HookRepository<[count: number]>();
    hooks.add({
      name: 'own members',
      seen: '',
      invoke: (count) => count.toFixed(),
    });
    // @ts-expect-error It is given a number.
    hooks.add({ name: 'wrong', invoke: (text: string) => text });
    expectTypeOf(hooks.get(AuditHook)).toEqualTypeOf<AuditHook[]>();
    expectTypeOf(hooks.get((hook) => hook.name === 'wrong')).toEqualTypeOf<Hook<[count: number]>[]>();
    expect(await hooks.invokeAll(1)).toBe(2);
  });

  it('refuses a hook that would keep something of one request', async () => {
    @Injectable()
    class Nosy {
      readonly name = 'nosy';
      constructor(readonly context: RequestContext) {}
      invoke() {}
    }
    const fault = 'Nosy (singleton) -> RequestContext:\n  Nosy outlives requests';
    expect(() => new HookRepository().add(Nosy)).toThrow(fault);
    const lazy = new HookRepository({ lazy: true }).add(Nosy);
    expect(lazy.faults()).toEqual([expect.stringContaining(fault)]);
    await expect(lazy.invokeAll()).rejects.toThrow(fault);
  });
});

describe('getting and removing', () => {
  const b = named('b');
  const selectors = [
    ['a name', 'b', ['b']],
    ['a global RegExp', /^a/g, ['a', 'audit']],
    ['a class', AuditHook, ['audit']],
    ['an instance', b, ['b']],
    ['a predicate', (hook: Hook) => hook.name.length === 1, ['a', 'b']],
    ['a list', [b, AuditHook], ['b', 'audit']],
    ['an empty list', [], []],
  ] as const;

  it.each(selectors)('goes by %s', async (_, selector, names) => {
    const hooks = arrange(true).hooks.add(named('a'), AuditHook, b);
    expect(namesIn(hooks.get(selector)).sort()).toEqual([...names].sort());
    expect(await hooks.invokeWhere(selector)).toBe(names.length);
    expect(hooks.remove(selector)).toBe(names.length);
    expect(hooks.get(selector)).toEqual([]);
    expect(hooks.size).toBe(3 - names.length);
  });

  it('removes a lazy subclass by its base without making it, and clears', () => {
    const { hooks, journal } = arrange(true);
    expect(hooks.add(class extends AuditHook {}, b).remove(AuditHook)).toBe(1);
    hooks.clear();
    expect([hooks.size, journal]).toEqual([0, []]);
  });
});

describe('invoking', () => {
  it('goes in order with the arguments, awaiting each, and stops at the first error', async () => {
    const log: string[] = [];
    const hooks = new HookRepository<[string, number]>().add(
      { name: 'slow', invoke: (text, count) => tick().then(() => log.push(text.repeat(count))) },
      named('quick', () => log.push('quick')),
    );
    expect(await hooks.invokeAll('a', 2)).toBe(2);
    hooks.add(
      named('bad', () => Promise.reject(new Error('bad'))),
      named('late', () => log.push('late')),
    );
    await expect(hooks.invokeAll('b', 1)).rejects.toThrow('bad');
    expect(log).toEqual(['aa', 'quick', 'b', 'quick']);
  });

  it('in parallel runs all at once, waits for all, and gathers the errors', async () => {
    const [first, second, done] = [new Error('first'), new Error('second'), vi.fn()];
    let open = () => {};
    const gate = new Promise<void>((resolve) => (open = resolve));
    const hooks = new HookRepository().add(
      named('waits', () => gate.then(() => tick()).then(done)),
      named('throws', () => {
        throw first;
      }),
      named('rejects', () => Promise.reject(second)),
      named('opens', open),
    );
    const error: unknown = await hooks.invokeAllInParallel().catch((error: unknown) => error);
    expect(error).toBeInstanceOf(AggregateError);
    expect(error).toMatchObject({ errors: [first, second], message: '2 of 4 hooks failed.' });
    expect(done).toHaveBeenCalled();
  });

  it('on a condition takes a boolean or a function of the arguments, and a filter', async () => {
    const hooks = new HookRepository<[number]>().add(named('a'), named('b'));
    expect(await hooks.invokeWhen({ condition: false }, 1)).toBe(0);
    expect(await hooks.invokeWhen({ condition: true }, 1)).toBe(2);
    expect(await hooks.invokeWhen({ condition: async (count) => count > 1 }, 1)).toBe(0);
    expect(await hooks.invokeWhen({ condition: (count) => count > 1, filter: ({ name }) => name === 'b' }, 2)).toBe(1);
  });

  it('is not disturbed by a hook that removes itself', async () => {
    const hooks = new HookRepository();
    hooks.add(
      named('once', () => hooks.remove('once')),
      named('always'),
    );
    expect([await hooks.invokeAll(), await hooks.invokeAll()]).toEqual([2, 1]);
  });
});

describe('ending', () => {
  it('disposes of each hook once, in reverse, though one fails, and makes no lazy one', async () => {
    const { hooks, journal } = arrange(true);
    const twice = { ...named('a'), dispose: () => journal.push('a') };
    const failing = { ...named('b'), dispose: () => tick().then(() => Promise.reject(new Error('stuck'))) };
    hooks.add(twice, twice, failing, { ...named('c'), dispose: () => journal.push('c') }, AuditHook);
    await expect(hooks.dispose()).rejects.toThrow('stuck');
    expect(journal).toEqual(['c', 'a']);
    expect(await hooks.invokeAll()).toBe(0);
    expect(() => hooks.add(twice)).toThrow('has been disposed');
  });

  it.each([
    ['transient', 1],
    ['singleton', 0],
  ] as const)('disposes of a hook registered as %s once between repository and container', async (lifetime, early) => {
    const { hooks, container, journal } = arrange(false);
    const disposals = () => journal.filter((line) => line === 'disposed audit').length;
    container.register(AuditHook, { lifetime });
    await hooks.add(AuditHook).dispose();
    expect(disposals()).toBe(early);
    await container.dispose();
    expect(disposals()).toBe(1);
  });

  it('refuses every change once sealed, one under way too, and still runs', async () => {
    const hooks = new HookRepository().add(named('a'));
    const underWay = hooks.addFrom({ late: named('late') });
    hooks.seal('The api has started.');
    const refusal = 'sealed. The api has started.';
    await expect(underWay).rejects.toThrow(refusal);
    await expect(hooks.load('hooks.json')).rejects.toThrow(refusal);
    for (const change of [() => hooks.add(named('b')), () => hooks.remove('a'), () => hooks.clear()]) {
      expect(change).toThrow(refusal);
    }
    expect(await hooks.invokeAll()).toBe(1);
  });
});
