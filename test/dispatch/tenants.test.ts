import { setImmediate } from 'node:timers/promises';
import { Handles, Injectable, Message, RequestContext, token, type Plugin } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { rebuildApi } from '../../src/create-api.js';
import { describeApi } from '../../src/dispatch/api-description.js';
import {
  as,
  byHeader,
  Insure,
  InsureHandler,
  Note,
  plugin,
  postOffice,
  track,
  Track,
  tracking,
} from './post-office.js';

const Depot = token<string>('Depot');
const depotHandler = tracking((context) => ({ text: context.resolve(Depot) }));
const insurance = plugin((host) => host.handle(InsureHandler), 'insurance');
const depot = (name: string) => plugin((host) => host.container.register(Depot, { value: name }), name);

async function textsFor({ api }: ReturnType<typeof postOffice>, ...callers: string[]): Promise<string[]> {
  const notes = await Promise.all(callers.map((who) => api.send(Track, { code: 'common' }, as(who))));
  return notes.map(({ text }) => text);
}

describe('a tenant', () => {
  it('has messages that look to others just as they would if they did not exist', async () => {
    const { api } = postOffice({ plugins: [byHeader], tenants: { globex: { plugins: [insurance] } } });
    const without = postOffice({ plugins: [byHeader] }).api;
    expect((await api.dispatch({ message: 'Insure', ...as('globex') })).status).toBe(200);
    for (const request of [{ message: 'Insure' }, { message: 'Insur' }, { message: 'Insure', version: '9' }]) {
      const { body, ...rest } = await without.dispatch({ ...request, ...as('acme') });
      const expected = { ...rest, body: { ...(body as object), requestId: expect.any(String) } };
      expect(await api.dispatch({ ...request, ...as('acme') })).toEqual(expected);
    }
    await expect(api.send(Insure, {}, as('acme'))).rejects.toMatchObject({ code: 'unknown_message' });
  });

  it('replaces services and handlers for itself alone', async () => {
    const office = postOffice({
      plugins: [byHeader, depot('main')],
      track: depotHandler,
      tenants: {
        a: { plugins: [depot('north')] },
        b: { plugins: [depot('north')], services: (container) => container.register(Depot, { value: 'south' }) },
        c: { plugins: [plugin((host) => host.handle(tracking(() => ({ text: 'own' }))))] },
      },
    });
    const texts = await textsFor(office, 'a', 'b', 'c', 'd', 'constructor', '__proto__');
    expect(texts).toEqual(['north', 'south', 'own', 'main', 'main', 'main']);
  });

  it("may use a name that another tenant's message has", async () => {
    @Message('insure')
    class Cover {}
    @Handles(Cover)
    class Covering {
      handle(): void {}
    }
    const tenants = { a: { plugins: [insurance] }, b: { plugins: [plugin((host) => host.handle(Covering))] } };
    const { api } = postOffice({ plugins: [byHeader], tenants });
    expect((await api.dispatch({ message: 'Insure', ...as('a') })).status).toBe(200);
    expect((await api.dispatch({ message: 'Insure', ...as('b') })).status).toBe(204);
  });

  it('alone runs its hooks, guards, wrappers, interceptors and observers; a shared plugin starts once', async () => {
    const seen: unknown[] = [];
    const start = vi.fn();
    const shared: Plugin = {
      name: 'shared',
      start,
      register(host) {
        host.hooks.beforeRequest.add({ name: 'spy', invoke: ({ caller }) => seen.push(caller?.id) });
        host.guard(({ caller }) => void seen.push(caller?.id));
        host.wrap(({ context }, next) => (seen.push(context.caller?.id), next()));
        host.intercept((_, { caller }, next) => (seen.push(caller?.id), next()));
        host.observe(({ caller }) => seen.push(caller?.id));
      },
    };
    const tenants = { a: { plugins: [shared] }, b: { plugins: [shared] } };
    await textsFor(postOffice({ plugins: [byHeader], tenants }), 'a', 'b', 'c');
    expect(seen.sort().join('')).toBe('aaaaabbbbb');
    expect(start).toHaveBeenCalledOnce();
  });

  it('keeps what the authenticator provided, and disposes of what it resolved', async () => {
    const dispose = vi.fn();
    const Keys = token<object>('Keys');
    const providing = plugin((host) => {
      host.container.register(Keys, { factory: () => ({ dispose }), lifetime: 'scoped' });
      host.authenticate((context) => {
        context.resolve(Keys);
        context.provide(Depot, 'provided');
        return { id: 'a', tenant: 'a' };
      });
    });
    const office = postOffice({ plugins: [providing], track: depotHandler, tenants: { a: { plugins: [insurance] } } });
    expect(await textsFor(office, 'a')).toEqual(['provided']);
    expect(dispose).toHaveBeenCalledOnce();
  });

  it('sees nothing of another in thousands of interleaved calls, and every scope is disposed', async () => {
    const open = new Set<object>();
    @Injectable()
    class Badge {
      readonly text: string;
      constructor(context: RequestContext) {
        this.text = `${context.caller?.tenant} ${context.header('X-Call')} ${context.resolve(Depot)}`;
        open.add(this);
      }
      async dispose(): Promise<void> {
        await setImmediate();
        open.delete(this);
      }
    }
    @Injectable()
    class Desk {
      constructor(readonly badge: Badge) {}
    }
    @Injectable()
    class Office {
      constructor(readonly desk: Desk) {}
    }
    @Handles(Insure)
    class Inner {
      constructor(private readonly office: Office) {}
      handle(_: Insure, { items }: RequestContext): Note {
        return { text: `${this.office.desk.badge.text} ${items.get('call')}` };
      }
    }
    let mostAtOnce = 0;
    const outer = tracking(async (context, { code }) => {
      context.items.set('call', code);
      context.resolve(Office);
      for (let turns = Number(code) % 5; turns >= 0; turns--) await setImmediate();
      mostAtOnce = Math.max(mostAtOnce, open.size);
      if (Number(code) % 7 === 0) throw new Error('Every seventh fails.');
      return context.send(Insure, {});
    });
    const { api } = postOffice({
      plugins: [byHeader, depot('main'), plugin((host) => host.handle(Inner))],
      track: outer,
      services: (container) => container.register(Badge, { lifetime: 'scoped' }),
      tenants: { globex: { plugins: [depot('north')] } },
    });

    const calls = Array.from({ length: 4000 }, (_, call) => ({ call, who: call % 2 ? 'acme' : 'globex' }));
    const results = await Promise.all(
      calls.map(({ call, who }) =>
        api.dispatch({ ...track, payload: { code: `${call}` }, headers: { 'X-Who': who, 'X-Call': `${call}` } }),
      ),
    );
    expect(results.map(({ status, body }) => (status === 200 ? (body as Note).text : status))).toEqual(
      calls.map(({ call, who }) => (call % 7 ? `${who} ${call} ${who === 'acme' ? 'main' : 'north'} ${call}` : 500)),
    );
    expect([mostAtOnce, open.size]).toEqual([4000, 0]);
  });
});

describe('plugins that a function chooses', () => {
  it('change without a restart, and the later of those available wins', async () => {
    const plans = new Map([['a', ['south', 'north']]]);
    const office = postOffice({
      plugins: [byHeader, depot('main')],
      track: depotHandler,
      tenants: { b: { plugins: [depot('own')] } },
      tenantPlugins: {
        available: [insurance, depot('north'), depot('south')],
        choose: async (id) => plans.get(id) ?? [],
      },
    });
    const insure = async (who: string) => (await office.api.dispatch({ message: 'Insure', ...as(who) })).status;
    expect([...(await textsFor(office, 'a', 'b')), await insure('a')]).toEqual(['south', 'own', 404]);
    plans.set('a', ['insurance']).set('b', ['insurance']);
    expect([...(await textsFor(office, 'a', 'b')), await insure('a'), await insure('c')]).toEqual([
      'main',
      'own',
      200,
      404,
    ]);
  });

  it('register once and keep one singleton, through more combinations than are cached', async () => {
    const dispose = vi.fn();
    const Counter = token<{ count: number }>('Counter');
    const register = vi.fn<Plugin['register']>((host) => {
      host.container.register(Counter, { factory: () => ({ count: 0, dispose }), lifetime: 'singleton' });
    });
    const extras = Array.from({ length: 9 }, (_, bit) => depot(`${bit}`));
    const office = postOffice({
      plugins: [byHeader],
      track: tracking((context) => ({ text: `${++context.resolve(Counter).count}` })),
      tenantPlugins: {
        available: [{ name: 'counter', register }, ...extras],
        choose: (id) => ['counter', ...extras.filter((_, bit) => Number(id) & (1 << bit)).map(({ name }) => name)],
      },
    });
    const texts = await textsFor(office, ...Array.from({ length: 512 }, (_, id) => `${id}`), '0');
    await office.api.close();
    expect([new Set(texts).size, register.mock.calls.length, dispose.mock.calls.length]).toEqual([513, 1, 1]);
  });

  it('fail the call when a name is unknown, rather than run without that plugin', async () => {
    const tenantPlugins = { available: [insurance], choose: () => ['insurence'] };
    const { api, log } = postOffice({ plugins: [byHeader], tenantPlugins });
    expect((await api.dispatch({ ...track, ...as('a') })).status).toBe(500);
    expect(log[0]?.text).toContain('Did you mean "insurance"?');
  });
});

describe('tools', () => {
  it('read who has which message without starting a plugin', async () => {
    const start = vi.fn();
    const { api } = postOffice({ plugins: [byHeader], tenants: { globex: { plugins: [{ ...insurance, start }] } } });
    const { messages, messagesFor, credentials, defaultVersion } = describeApi(api);
    expect(messages.map(({ audiences }) => audiences)).toEqual([
      undefined,
      undefined,
      undefined,
      [{ tenant: 'globex' }],
    ]);
    expect((await messagesFor({ id: 'a', tenant: 'acme' })).map(({ message }) => message)).not.toContain(Insure);
    expect((await messagesFor({ id: 'g', tenant: 'globex' })).map(({ message }) => message)).toContain(Insure);
    expect([credentials, defaultVersion, start.mock.calls]).toEqual([{ headers: ['X-Who'] }, '1.0.0', []]);
  });

  it("rebuild an api with services that win over plugins' and tenants' own", async () => {
    const office = postOffice({
      plugins: [byHeader, depot('main')],
      track: depotHandler,
      tenants: { a: { plugins: [depot('north')] } },
      tenantPlugins: { available: [depot('south')], choose: (id) => (id === 'b' ? ['south'] : []) },
    });
    const api = rebuildApi(office.api, (container) => container.register(Depot, { value: 'fake' }));
    expect(await textsFor({ ...office, api }, 'a', 'b', 'c')).toEqual(['fake', 'fake', 'fake']);
    expect(await textsFor(office, 'a', 'b', 'c')).toEqual(['north', 'south', 'main']);
  });
});
