import { IgnoreHooks, Handles, Problem, token, type CallRecord, type PluginHost } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { as, byHeader, plugin, postOffice, ship, track, tracking, Track, type Note } from './post-office.js';

function tracer(seen: string[]) {
  return plugin((host) => {
    const note = (step: string) => void seen.push(step);
    host.authenticate(() => (note('authenticate'), { id: 'a' }));
    host.pin(() => note('pin'));
    host.guard(() => note('guard'));
    host.wrap((_, next) => (note('wrap'), next()));
    host.intercept((_, __, next) => (note('intercept'), next()));
    host.observe(() => note('observe'));
    const hook = (name: string) => ({ name, invoke: () => note(name) });
    host.hooks.beforeRequest.add(hook('beforeRequest'));
    host.hooks.beforeHandle.add(hook('beforeHandle'));
    host.hooks.afterHandle.add(hook('afterHandle'));
    host.hooks.onError.add(hook('onError'));
  });
}

describe('the pipeline', () => {
  it("converts up for the handler, and down for the caller's version", async () => {
    const result = await postOffice().api.dispatch({ message: 'ship', version: 'v1', payload: { to: { zip: '1' } } });
    expect(result).toEqual({ status: 201, version: '1.0.0', body: { by: 'van', to: { zip: '1' } } });
  });

  it('runs its steps in order', async () => {
    const seen: string[] = [];
    const handler = tracking(() => (seen.push('handler'), { text: '' }));
    await postOffice({ plugins: [tracer(seen)], track: handler }).api.dispatch(track);
    expect(seen.join(' ')).toBe(
      'authenticate pin guard beforeRequest wrap beforeHandle intercept handler afterHandle observe',
    );
  });

  it('lets no invalid payload reach wrappers or the handler', async () => {
    const seen: string[] = [];
    await postOffice({ plugins: [tracer(seen)] }).api.dispatch({ ...track, payload: {} });
    expect(seen.join(' ')).toBe('authenticate pin guard beforeRequest onError observe');
  });

  it('skips hooks, and nothing else, for a handler that ignores them', async () => {
    @IgnoreHooks()
    @Handles(Track)
    class Quiet {
      handle({ code }: Track): Note {
        if (code === 'bad') throw new Problem({ status: 409, code: 'bad' });
        return { text: '' };
      }
    }
    const seen: string[] = [];
    const { api } = postOffice({ plugins: [tracer(seen)], track: Quiet });
    await api.dispatch(track);
    await api.dispatch({ ...track, payload: { code: 'bad' } });
    expect([...new Set(seen)].join(' ')).toBe('authenticate pin guard wrap intercept observe');
  });

  it('gives no promise while every step is synchronous, and reads no payload for a refused call', async () => {
    let host!: PluginHost;
    const guard = plugin((given) => {
      host = given;
      host.wrap((_, next) => next());
      host.guard((_, address) => {
        if (address === 'banned') throw new Problem({ status: 429, code: 'rate_limited' });
      });
    });
    await postOffice({ plugins: [guard] }).api.dispatch(track);
    const input = vi.fn(() => ({ body: track.payload }));
    const call = { transport: 'queue', target: 'Track', versions: ['2'], input, header: () => undefined } as const;

    expect(host.dispatcher.run({ ...call, address: 'banned' })).toMatchObject({ status: 429, version: '2.0.0' });
    expect(input).not.toHaveBeenCalled();
    expect(host.dispatcher.run(call)).toMatchObject({ status: 200, body: { text: 'x' } });
  });

  it('gives each call an id of its own', async () => {
    const { api } = postOffice({ track: tracking(({ id }) => ({ text: id })) });
    const notes = await Promise.all(Array.from({ length: 600 }, () => api.send(Track, { code: '' })));
    expect(new Set(notes.map(({ text }) => text)).size).toBe(600);
  });

  it('refuses a payload that is too deep, or circular', async () => {
    const { api } = postOffice({ limits: { depth: 3 } });
    const circle: Record<string, unknown> = {};
    circle.self = circle;
    for (const extra of [[[[[1]]]], circle]) {
      const result = await api.dispatch({ ...track, payload: { code: 'x', extra } });
      expect(result.body).toMatchObject({ status: 400, code: 'body_too_deep' });
    }
  });

  it('refuses unknown fields when told to', async () => {
    const result = await postOffice({ unknownFields: 'reject' }).api.dispatch({
      ...track,
      payload: { code: '', x: 1 },
    });
    expect(result.body).toMatchObject({ errors: [{ pointer: '/x', code: 'unknown_field' }] });
  });
});

describe('callers and versions', () => {
  it.each([
    ['no credentials', track, 401],
    ['no credentials, before a bad version', { ...track, version: 'banana' }, 401],
    ['no credentials for an anonymous message', ship, 201],
    ['wrong credentials for an anonymous message', { ...ship, ...as('impostor') }, 401],
    ['no credentials and no such message', { message: 'Nothing' }, 404],
    ['good credentials', { ...track, ...as('acme') }, 200],
    ['a trusted caller', { ...track, ...as('impostor'), caller: { id: 'cron' } }, 200],
  ])('answers %s', async (_, request, status) => {
    expect((await postOffice({ plugins: [byHeader] }).api.dispatch(request)).status).toBe(status);
  });

  it.each([false, 'acme', {}, { id: 7 }, { id: 'a', tenant: 7 }])('never takes %j for a caller', async (caller) => {
    const { api } = postOffice({ plugins: [plugin((host) => host.authenticate(() => caller as never))] });
    expect((await api.dispatch(track)).status).toBe(500);
  });

  it('reads the version from the configured headers too', async () => {
    const { api } = postOffice({ versionFrom: { headers: ['X-V'] } });
    const request = { ...ship, version: undefined, headers: { 'x-V': '2', 'Api-Version': '1' } };
    expect((await api.dispatch(request)).version).toBe('2.0.0');
    expect((await api.dispatch({ ...request, version: '1' })).body).toMatchObject({
      code: 'ambiguous_version',
      supportedVersions: ['1.0.0', '2.0.0'],
    });
  });

  it('serves a pin only to a caller who names no version', async () => {
    const pinOf = vi.fn(async () => '2.0.0');
    const { api } = postOffice({ plugins: [byHeader, plugin((host) => host.pin(pinOf))] });
    const requests = [as('a'), { ...as('a'), version: '1' }, {}];
    const results = await Promise.all(requests.map((request) => api.dispatch({ message: 'Ship', ...request })));
    expect(results.map(({ version }) => version)).toEqual(['2.0.0', '1.0.0', '1.0.0']);
    expect(pinOf.mock.calls).toEqual([undefined, '1.0.0'].map((named) => [{ id: 'a', tenant: 'a' }, named]));
  });

  it('says which versions have a message, and what a near miss may mean', async () => {
    const { api } = postOffice();
    expect(await api.dispatch({ message: 'Recall' })).toMatchObject({
      version: '1.0.0',
      body: { status: 404, code: 'unknown_message', detail: expect.stringContaining('it is in 2.0.0') },
    });
    expect((await api.dispatch({ message: 'Trak' })).body).toHaveProperty('detail', expect.stringMatching(/"Track"/));
  });
});

describe('errors', () => {
  const throwing = (error: unknown) =>
    tracking(() => {
      throw error;
    });

  it("puts a handler's pointers in the caller's names, and gives onError the original", async () => {
    const invoke = vi.fn();
    const { api } = postOffice({ plugins: [plugin((host) => host.hooks.onError.add({ name: 'spy', invoke }))] });
    expect((await api.dispatch({ message: 'Ship', payload: { to: { zip: '0' } } })).body).toEqual({
      title: 'Undeliverable',
      status: 422,
      code: 'undeliverable',
      detail: 'Undeliverable',
      requestId: expect.any(String),
      errors: [{ pointer: '/to/zip', code: 'undeliverable', detail: 'Undeliverable' }],
    });
    expect(invoke.mock.calls[0]?.[0].errors[0].pointer).toBe('/to/postalCode');
  });

  it.each([new Error('secret'), 'secret', undefined])('logs %s under the id, and shows none of it', async (error) => {
    const { api, log } = postOffice({ track: throwing(error) });
    const { body } = await api.dispatch(track);
    expect(log).toMatchObject([{ err: error, message: 'Track', version: '2.0.0' }]);
    expect(body).toMatchObject({ status: 500, code: 'internal_error', requestId: log[0]?.requestId });
    expect(JSON.stringify(body)).not.toContain('secret');
  });

  it.each([undefined, null])('takes an answer of %s for a fault of the handler', async (answer) => {
    const { api, log } = postOffice({ track: tracking(async () => answer as never) });
    expect((await api.dispatch(track)).status).toBe(500);
    expect(log[0]?.text).toMatch(/Tracking.* but Track returns Note/);
  });

  it('lets no extension replace a standard member, or break the body', async () => {
    const bodyWith = async (extensions: Record<string, unknown>) => {
      const handler = throwing(new Problem({ status: 409, code: 'taken', extensions }));
      return (await postOffice({ track: handler }).api.dispatch(track)).body;
    };
    expect(await bodyWith({ status: 200, until: new Date(0) })).toMatchObject({
      status: 409,
      until: new Date(0).toJSON(),
    });
    expect(await bodyWith({ count: 1n })).toMatchObject({ status: 409, code: 'taken' });
  });

  it("uses the author's rendering, and the standard one when that fails", async () => {
    const { api, log } = postOffice({
      renderProblem({ code }, { standard }) {
        if (code === 'invalid_version') throw new Error('Oops');
        return { error: standard.code };
      },
    });
    expect((await api.dispatch({ message: 'Nothing' })).body).toEqual({ error: 'unknown_message' });
    expect((await api.dispatch({ ...track, version: '' })).body).toMatchObject({ code: 'invalid_version' });
    expect(log).toHaveLength(1);
  });

  it('keeps the answer when a disposal, an observer or an onError hook fails', async () => {
    const Lease = token<object>('Lease');
    const fail = () => Promise.reject(new Error('Oops'));
    const { api, log } = postOffice({
      services: (container) => container.register(Lease, { factory: () => ({ dispose: fail }) }),
      plugins: [plugin((host) => (host.observe(fail), host.hooks.onError.add({ name: 'bad', invoke: fail })))],
      track: tracking((context) => (context.resolve(Lease), { text: 'fine' })),
    });
    expect((await api.dispatch(track)).body).toEqual({ text: 'fine' });
    expect((await api.dispatch({ ...track, payload: {} })).status).toBe(400);
    expect(log.map(({ text }) => /dispose|observer|onError/.exec(String(text))?.[0]).join()).toBe(
      'dispose,observer,onError,observer',
    );
  });

  it("writes to standard error by default, where a caller's text cannot begin a line", async () => {
    const written = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    await postOffice({ logger: undefined, track: throwing(new Error('a\nkeelson error: b\x1b')) }).api.dispatch(track);
    const text = String(written.mock.calls[0]?.[1]);
    written.mockRestore();
    expect(text.match(/^keelson error/gm)).toHaveLength(1);
    expect(text).not.toContain('\x1b');
  });
});

describe('what plugins put around a call', () => {
  it('lets an interceptor change the message and the answer, but not the class', async () => {
    const intercepting = plugin((host) =>
      host.intercept(async (message, _, next) => {
        const other = (message as Track).code === 'x' ? Object.assign(new Track(), { code: 'y' }) : { code: 'z' };
        return { text: `${((await next(other)) as Note).text}!` };
      }),
    );
    const { api } = postOffice({ plugins: [intercepting] });
    expect((await api.dispatch(track)).body).toEqual({ text: 'y!' });
    expect((await api.dispatch({ ...track, payload: { code: '' } })).status).toBe(500);
  });

  it("gives a wrapper the caller's own payload and reply, and a way to abort", async () => {
    const wrapping = plugin((host) =>
      host.wrap(async (exchange, next) => {
        exchange.abort('late');
        return { status: 202, body: { sent: exchange.input.body, got: (await next()).body } };
      }),
    );
    const { api } = postOffice({ plugins: [wrapping], track: tracking(({ signal }) => ({ text: signal.reason })) });
    expect(await api.dispatch({ message: 'Track', payload: { id: 'x' } })).toMatchObject({
      status: 202,
      body: { sent: { id: 'x' }, got: { text: 'late' } },
    });
  });

  it('tells observers nothing that a caller made up', async () => {
    const records: CallRecord[] = [];
    const { api } = postOffice({
      plugins: [byHeader, plugin((host) => host.observe((record) => records.push(record)))],
    });
    await api.dispatch({ ...track, message: 'TRACK', ...as('a') });
    await api.dispatch({ message: 'Made up', version: 'made up' });
    expect(records).toMatchObject([
      { message: 'Track', version: '2.0.0', caller: { id: 'a' }, status: 200, transport: 'in-process' },
      { message: undefined, version: undefined, caller: undefined, status: 400, code: 'invalid_version' },
    ]);
  });
});
