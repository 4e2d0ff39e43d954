import { token, type Plugin, type PluginHost } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { gate, InsureHandler, plugin, postOffice, track, Track, tracking } from './post-office.js';

const steps = ['beforeRegister', 'register', 'afterRegister', 'start', 'afterStart', 'beforeStop', 'stop'] as const;

function traced(name: string, seen: string[], own: Partial<Plugin> = {}): Plugin {
  const entries = steps.map((step) => [step, (host: PluginHost) => (seen.push(`${name}.${step}`), own[step]?.(host))]);
  return { name, ...Object.fromEntries(entries) };
}

describe('starting', () => {
  it('takes every plugin through each step, once, and stops them in reverse', async () => {
    const seen: string[] = [];
    const { api } = postOffice({ plugins: [traced('a', seen)], tenants: { t: { plugins: [traced('b', seen)] } } });
    expect(seen).toHaveLength(6);
    await Promise.all([api.dispatch(track), api.send(Track, { code: '' }), api.listen({ port: 0 })]);
    await Promise.all([api.close(), api.close()]);
    expect(seen).toEqual(
      steps.flatMap((step) => (/stop/i.test(step) ? ['b', 'a'] : ['a', 'b']).map((n) => `${n}.${step}`)),
    );
  });

  it('stops those started when one fails, and tries again without doubling their hooks', async () => {
    const seen: string[] = [];
    const invoke = vi.fn();
    const down = new Error('The database is down.');
    const start = vi.fn().mockRejectedValueOnce(down).mockRejectedValueOnce(down);
    const first = traced('a', seen, { start: (host) => void host.hooks.beforeHandle.add({ name: 'spy', invoke }) });
    const { api, log } = postOffice({ plugins: [first, traced('b', seen, { start }), traced('c', seen)] });
    seen.length = 0;

    await expect(api.listen({ port: 0 })).rejects.toBe(down);
    expect(seen).toEqual(['a.start', 'b.start', 'a.stop']);
    expect((await api.dispatch(track)).body).toMatchObject({ status: 503, code: 'unavailable' });
    expect(log).toMatchObject([{ err: down }]);
    expect((await api.dispatch(track)).status).toBe(200);
    expect(invoke).toHaveBeenCalledOnce();
  });

  it('lets plugins send in afterStart and beforeStop', async () => {
    const texts: string[] = [];
    const sending = async (host: PluginHost) => void texts.push((await host.send(Track, { code: 'sent' })).text);
    const { api } = postOffice({ plugins: [traced('a', [], { afterStart: sending, beforeStop: sending })] });
    await api.dispatch(track);
    await api.close();
    expect(texts).toEqual(['sent', 'sent']);
  });

  it('tells a plugin that sends in start so, instead of waiting for ever', async () => {
    const start = async (host: PluginHost) => void (await Promise.resolve(), await host.send(Track, { code: '' }));
    const { api } = postOffice({ plugins: [traced('eager', [], { start })] });
    await expect(api.listen({ port: 0 })).rejects.toThrow('Plugin "eager" sent a message in start');
  });

  it('refuses every later change, and says why', async () => {
    let host!: PluginHost;
    const { api } = postOffice({ plugins: [plugin((given) => (host = given))] });
    const changes = [
      () => host.handle(InsureHandler),
      () => host.route(Track, 'GET /x'),
      () => host.advertise('x', 1),
      () => host.container.register(token('X'), { value: 1 }),
      ...(['use', 'upgrade', 'authenticate', 'pin', 'guard', 'intercept', 'wrap', 'observe'] as const).map(
        (method) => () => host[method](vi.fn()),
      ),
    ];
    for (const change of changes) expect(change).toThrow('createApi has returned');
    await api.dispatch(track);
    expect(() => host.hooks.onError.add({ name: 'late', invoke() {} })).toThrow('The api has started');
    expect(Object.isFrozen(api)).toBe(true);
  });
});

describe('closing', () => {
  it('refuses new calls, finishes those in flight, and only then stops and disposes', async () => {
    const seen: string[] = [];
    const [entered, held] = [gate(), gate()];
    const Pool = token<object>('Pool');
    const owner = plugin((host) => {
      host.container.register(Pool, { factory: () => ({ dispose: () => seen.push('pool') }), lifetime: 'singleton' });
      host.hooks.onError.add({ name: 'h', invoke() {}, dispose: () => void seen.push('hook') });
    });
    const { api } = postOffice({
      plugins: [{ ...owner, stop: () => void seen.push('stop') }],
      track: tracking(async (context) => {
        entered.open();
        await held.opened;
        context.resolve(Pool);
        seen.push('handled');
        return { text: 'done' };
      }),
    });
    const inFlight = api.dispatch(track);
    await entered.opened;
    const closing = api.close();

    await expect(api.send(Track, { code: '' })).rejects.toMatchObject({ status: 503, headers: { 'Retry-After': '1' } });
    held.open();
    await closing;
    expect((await inFlight).body).toEqual({ text: 'done' });
    expect(seen).toEqual(['handled', 'stop', 'hook', 'pool']);
    await expect(api.listen({ port: 0 })).rejects.toThrow('closed');
  });

  it('waits for a start that is under way, and serves the call that began it', async () => {
    const seen: string[] = [];
    const held = gate();
    const afterStart = async (host: PluginHost) => void (await host.send(Track, { code: '' }));
    const { api } = postOffice({ plugins: [traced('a', seen, { start: () => held.opened, afterStart })] });
    const [first, closing] = [api.dispatch(track), api.close()];
    held.open();
    await closing;
    expect([(await first).status, ...seen.slice(-3)]).toEqual([200, 'a.afterStart', 'a.beforeStop', 'a.stop']);
  });

  it('neither starts nor stops the plugins of an api that never ran', async () => {
    const seen: string[] = [];
    const { api } = postOffice({ plugins: [traced('a', seen)] });
    await api.close();
    expect([(await api.dispatch(track)).status, seen.at(-1)]).toEqual([503, 'a.afterRegister']);
  });

  it('logs a stop that fails, and stops the rest', async () => {
    const seen: string[] = [];
    const failing = traced('b', seen, { stop: () => Promise.reject(new Error('Oops')) });
    const { api, log } = postOffice({ plugins: [traced('a', seen), failing] });
    await api.dispatch(track);
    await api.close();
    expect([seen.at(-1), log[0]?.text]).toEqual(['a.stop', 'stop of plugin "b" failed.']);
  });
});
