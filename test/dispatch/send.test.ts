import { IsString } from 'class-validator';
import { change, Handles, Injectable, Problem, RequestContext, token, version, type PluginHost } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import {
  Address,
  as,
  byHeader,
  Insure,
  Note,
  Parcel,
  plugin,
  postOffice,
  Recall,
  RecallHandler,
} from './post-office.js';
import { Ship, ShipHandler, signedFor, to, track, Track, tracking, versions } from './post-office.js';

const oldTrack = { message: 'Track', version: '1', payload: { id: 'x' } };

describe('api.send', () => {
  it('takes plain data and gives real instances', async () => {
    const parcel = await postOffice().api.send(Ship, { to });
    expect(parcel).toBeInstanceOf(Parcel);
    expect(parcel.to).toBeInstanceOf(Address);
    expect(parcel).toEqual({ by: 'van', to });
  });

  it('gives nothing for a message without an answer', async () => {
    await expect(postOffice().api.send(Recall, { code: 'x' })).resolves.toBeUndefined();
  });

  it('throws a Problem for a bad payload, an unserved message and a crash', async () => {
    const crash = new Error('Oops');
    const { api } = postOffice({ track: tracking(() => Promise.reject(crash)) });
    const invalid = await api.send(Ship, { to: { postalCode: '' } }).catch((error: unknown) => error);
    expect(invalid).toBeInstanceOf(Problem);
    expect(invalid).toMatchObject({ code: 'validation_failed', errors: [{ pointer: '/to/postalCode' }] });
    await expect(api.send(Insure, {})).rejects.toMatchObject({ code: 'unknown_message' });
    await expect(api.send(Track, { code: '' })).rejects.toMatchObject({ code: 'internal_error', cause: crash });
    await expect(api.send(Note, { text: '' })).rejects.toThrow('no class marked with @Message');
  });

  it('trusts a caller, and authenticates headers', async () => {
    const handler = tracking(({ caller, items }) => ({ text: `${caller?.id} ${items.get('n')}` }));
    const { api } = postOffice({ plugins: [byHeader], track: handler });
    const items = new Map([['n', 1]]);
    expect(await api.send(Track, { code: '' }, { caller: { id: 'cron' }, items })).toEqual({ text: 'cron 1' });
    expect(await api.send(Track, { code: '' }, { ...as('acme'), items })).toEqual({ text: 'acme 1' });
    const headers = new Headers(as('globex').headers);
    expect(await api.send(Track, { code: '' }, { headers, items })).toEqual({ text: 'globex 1' });
    await expect(api.send(Track, { code: '' })).rejects.toMatchObject({ status: 401 });
  });

  it('passes its signal on', async () => {
    const controller = new AbortController();
    const handler = tracking(({ signal }) => (controller.abort('enough'), { text: signal.reason }));
    const note = await postOffice({ track: handler }).api.send(Track, { code: '' }, { signal: controller.signal });
    expect(note.text).toBe('enough');
  });

  it('shows a wrapper the wire form, and makes an instance of the reply that the wrapper gives', async () => {
    const at = '2025-01-01T00:00:00.000Z';
    const stored = plugin((host) =>
      host.wrap(({ input }) => ({ status: 201, body: { by: 'store', at, ...(input.body as object) } })),
    );
    const parcel = await postOffice({ plugins: [stored] }).api.send(Ship, { to });
    expect(parcel).toEqual({ by: 'store', to, at: new Date(at) });
    expect(parcel.to).toBeInstanceOf(Address);
  });
});

describe('context.send', () => {
  it("keeps the caller, the items and the caller's version, with a message of its own", async () => {
    @Handles(Ship, { versions: '<2' })
    class ByHorse {
      constructor(private readonly injected: RequestContext) {}

      handle(message: Ship, { caller, items, version }: RequestContext): Parcel {
        const facts = [this.injected.message, caller?.id, items.get('n'), version, this.injected.has(signedFor)];
        return { by: `horse ${facts.join(' ')}`, to: message.to };
      }
    }
    const outer = tracking(async (context) => {
      context.items.set('n', 7);
      const parcel = await context.send(Ship, { to });
      return { text: `${parcel.by} ${parcel.to instanceof Address} ${context.message}` };
    });
    const { api } = postOffice({ plugins: [byHeader], handlers: [ShipHandler, RecallHandler, ByHorse, outer] });
    const { body } = await api.dispatch({ ...oldTrack, ...as('acme') });
    expect(body).toEqual({ text: 'horse Ship acme 7 1.0.0 false true Track' });
  });

  it("shares the request's scoped and provided services, and disposes of them once", async () => {
    const dispose = vi.fn();
    const Stamp = token<string>('Stamp');
    @Injectable()
    class Transaction {
      readonly writes: string[] = [];
      readonly dispose = dispose;
    }
    @Handles(Recall)
    class Recalling {
      constructor(private readonly transaction: Transaction) {}

      handle(_: Recall, context: RequestContext): void {
        this.transaction.writes.push(context.resolve(Stamp));
      }
    }
    const outer = tracking(async (context) => {
      context.provide(Stamp, 'stamp');
      await context.send(Recall, { code: 'not in 1.0.0' });
      expect(dispose).not.toHaveBeenCalled();
      return { text: context.resolve(Transaction).writes.join() };
    });
    const { api } = postOffice({
      handlers: [ShipHandler, Recalling, outer],
      services: (container) => container.register(Transaction, { lifetime: 'scoped' }),
    });
    expect((await api.dispatch(oldTrack)).body).toEqual({ text: 'stamp' });
    expect(dispose).toHaveBeenCalledOnce();
  });

  it('goes through the hooks and interceptors around a handler, but is no new request', async () => {
    const seen: string[] = [];
    const tracer = plugin((host) => {
      host.hooks.beforeRequest.add({ name: 'a', invoke: ({ message }) => seen.push(`request ${message}`) });
      host.hooks.beforeHandle.add({ name: 'b', invoke: (_, { message }) => seen.push(`before ${message}`) });
      host.intercept((_, { message }, next) => (seen.push(`around ${message}`), next()));
      host.observe(({ message }) => seen.push(`end ${message}`));
    });
    const outer = tracking(async (context) => ({ text: (await context.send(Ship, { to })).by }));
    await postOffice({ plugins: [tracer], track: outer }).api.dispatch(track);
    expect(seen.join(', ')).toBe('request Track, before Track, around Track, before Ship, around Ship, end Track');
  });

  it('passes over the handler of a .was() class, which gets outside calls in its own DTO', async () => {
    class ShipV1 {
      static readonly returns = Parcel;
      @IsString() place!: string;
    }
    @Handles(ShipV1)
    class Legacy {
      handle(message: ShipV1): Parcel {
        return { by: `legacy ${message instanceof ShipV1}`, to: { postalCode: message.place } };
      }
    }
    const was = change(Ship, 'An address is a model.').was(ShipV1, {
      up: ({ place }) => ({ to: { postalCode: place } }),
    });
    const outer = tracking(async (context) => ({ text: (await context.send(Ship, { to })).by }));
    const { api } = postOffice({
      versions: [versions[0]!, version('2.0.0', { released: '2025-06-01' }, [was])],
      handlers: [ShipHandler, Legacy, outer],
    });
    expect((await api.dispatch({ message: 'Ship', payload: { place: '1' } })).body).toMatchObject({
      by: 'legacy true',
    });
    expect((await api.dispatch({ ...track, version: '1' })).body).toEqual({ text: 'van' });
  });

  it("throws pointers in the newest names, which never pass for pointers into the caller's payload", async () => {
    let caught: unknown;
    const outer = tracking(async (context) => {
      caught = await context.send(Track, { code: 7 as never }).catch((error: unknown) => error);
      throw caught;
    });
    const { body } = await postOffice({ track: outer }).api.dispatch(oldTrack);
    expect(caught).toMatchObject({ errors: [{ pointer: '/code' }] });
    expect(body).toMatchObject({ code: 'validation_failed', errors: [{ pointer: '' }] });
  });

  it('gives an anonymous caller no way into other messages', async () => {
    const sneak = plugin((host) =>
      host.intercept((message, context, next) =>
        message instanceof Ship ? context.send(Recall, { code: '' }) : next(),
      ),
    );
    await expect(postOffice({ plugins: [byHeader, sneak] }).api.send(Ship, { to })).rejects.toMatchObject({
      status: 401,
    });
  });

  it('stops handlers that send each other in a circle', async () => {
    const { api, log } = postOffice({ track: tracking((context, message) => context.send(Track, message)) });
    expect((await api.dispatch(track)).status).toBe(500);
    expect(log).toMatchObject([{ text: expect.stringContaining('more than 32 calls deep') }]);
  });

  it('stops a circle through a scoped service, whose context never gets deeper', async () => {
    const Outer = token<RequestContext>('Outer');
    const { api, log } = postOffice({
      services: (container) =>
        container.register(Outer, { factory: (scope) => scope.resolve(RequestContext), lifetime: 'scoped' }),
      track: tracking((context, message) => context.resolve(Outer).send(Track, message)),
    });
    expect((await api.dispatch(track)).status).toBe(500);
    expect(log).toMatchObject([{ text: expect.stringContaining('10000 calls at once') }]);
  });

  it('is refused once the request is over', async () => {
    let kept!: RequestContext;
    await postOffice({ track: tracking((context) => ((kept = context), { text: '' })) }).api.dispatch(track);
    await expect(kept.send(Ship, { to })).rejects.toThrow('after its request was over');
  });
});

describe('wire forms', () => {
  it('renders a model in an exact version', () => {
    const { api } = postOffice();
    expect(api.render(Parcel, { by: 'van', to }, '1.0.0')).toEqual({ by: 'van', to: { zip: '8001' } });
    expect(() => api.render(Parcel, { by: 'van', to }, '1')).toThrow('Give one of 1.0.0, 2.0.0');
  });

  it('gives a plugin a validated payload that can be dispatched later', async () => {
    let host!: PluginHost;
    const { api } = postOffice({ plugins: [plugin((given) => (host = given))] });
    const wire = await host.toWire(Ship, { to: { ...to, ...{ extra: 1 } } });
    expect(wire).toEqual({ message: 'Ship', version: '2.0.0', payload: { to } });
    expect((await api.dispatch(wire)).status).toBe(201);
    await expect(host.toWire(Ship, { to: { postalCode: '' } })).rejects.toMatchObject({ code: 'validation_failed' });
  });
});
