import { getEventListeners } from 'node:events';
import { Expose, Transform, Type } from 'class-transformer';
import { Allow, IsArray, IsBoolean, IsDate, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import express from 'express';
import { change, createApi, Message, ProjectError, version } from 'keelson';
import { createClient } from 'keelson/client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CreateCustomer, Customer, DeleteCustomer, GetCustomer, ListCustomers } from '../../contracts/customers.js';
import { PlaceOrder } from '../../contracts/orders.js';
import { CardPayment } from '../../contracts/payment.js';
import { PriceQuote } from '../../contracts/quotes.js';
import versions from '../../migrations/index.js';
import { handler } from './handler.js';
import { address, customer, order, quote } from './payloads.js';
import { pointersOf, proxy, refusalOf, releases, serve, serveRaw, serveRelease } from './servers.js';

class Range {
  @IsInt() from!: number;
}

@Message('Search', { route: 'GET /shelves/{shelf}/books' })
class Search {
  @IsString() shelf!: string;
  @IsOptional() @IsString() text?: string | null;
  @IsOptional() @IsArray() @IsInt({ each: true }) years?: number[];
  @IsOptional() @IsBoolean() @Expose({ name: 'in_stock' }) inStock?: boolean;
  @IsOptional() @IsDate() @Type(() => Date) since?: Date;
  @IsOptional() @ValidateNested() @Type(() => Range) range?: Range;
  @Allow() extra?: unknown;
  @IsOptional() @IsString() @Transform(({ value }) => `${value}!`) shout?: string;
}

const first = [version('1.0.0', { released: '2025-01-01' })];

async function library() {
  const got: Search[] = [];
  const wire = await proxy(
    await serve({ versions: first, handlers: [handler(Search, (search) => void got.push(search))] }),
  );
  return { got, wire, client: createClient({ url: wire.url, versions: first }) };
}

describe('a request', () => {
  it('takes the route, with its parameters escaped and the rest in the query', async () => {
    const { client, got, wire } = await library();
    const search = { shelf: 'a/b $& 100%', text: 'x+y&z=é', years: [1, 2], inStock: false, since: new Date(0) };
    expect(await client.send(Search, search)).toBeUndefined();
    expect(got).toEqual([search]);
    expect(wire.lines()[0]).toMatch(/^GET \/shelves\/a%2Fb%20%24%26%20100%25\/books\?.*years=1&years=2&in_stock=false/);
  });

  it.each<[string, Partial<Search>]>([
    ['null', { text: null }],
    ['an empty list', { years: [] }],
    ['a nested model', { range: { from: 1 } }],
    ['an empty segment', { shelf: '' }],
    ['a dot', { shelf: '.' }],
    ['two dots', { shelf: '..' }],
    ['half a surrogate pair', { text: '\ud83d' }],
    ['a number in a field of no one type', { extra: 5 }],
    ['a list of one in such a field', { extra: ['a'] }],
    ['very long text', { text: 'x'.repeat(20_000) }],
  ])('goes to the name when the route cannot carry %s', async (_, fields) => {
    const { client, got, wire } = await library();
    await client.send(Search, { shelf: 'a', ...fields });
    expect([got, wire.lines()]).toEqual([[{ shelf: 'a', ...fields }], ['POST /api/Search 1.0.0']]);
  });

  it('leaves transforms and rules to the server, and undeclared fields at home', async () => {
    const { client, got, wire } = await library();
    await client.send(Search, { shelf: 'a', shout: 'hey', password: 'x' } as Search);
    expect([got[0]?.shout, wire.lines()]).toEqual(['hey!', ['GET /shelves/a/books?shout=hey 1.0.0']]);
    const { errors } = await refusalOf(client.send(Search, { shelf: 'a', years: ['1'] } as never));
    expect(errors).toMatchObject([{ pointer: '/years', code: 'isInt' }]);
  });

  it('undoes a pair of transforms, so that the handler gets what the caller gave', async () => {
    class Timer {
      @IsInt()
      @Transform(({ value }) => value * 1000, { toClassOnly: true })
      @Transform(({ value }) => value / 1000, { toPlainOnly: true })
      @Expose({ name: 'seconds' })
      ms!: number;
    }
    @Message('Wait')
    class Wait extends Timer {
      static readonly returns = Timer;
    }
    const wire = await proxy(await serve({ versions: first, handlers: [handler(Wait, (wait) => wait)] }));
    expect(await createClient({ url: wire.url, versions: first }).send(Wait, { ms: 5000 })).toEqual({ ms: 5000 });
    expect(wire.calls[0]?.body).toEqual({ seconds: 5 });
  });

  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;

  it.each([
    [{ years: [1, NaN] }, '/years/1'],
    [{ range: { from: Infinity } }, '/range/from'],
    [{ since: new Date('never') }, '/since'],
    [{ extra: { big: 1n } }, '/extra/big'],
    [{ extra: new Map([[1, 2]]) }, '/extra'],
    [{ extra: [undefined] }, '/extra/0'],
    [{ extra: cycle }, '/extra/self'],
    [{ Text: 'misspelt' }, '/text'],
  ])('is refused unsent if %o would be altered on the way', async (fields, pointer) => {
    const { client, wire } = await library();
    const problem = await refusalOf(client.send(Search, { shelf: 'a', ...fields } as never));
    expect([problem.code, pointersOf(problem), wire.all]).toEqual(['validation_failed', [pointer], []]);
  });

  it("tells a union's branch by its class, and is not changed by what the caller does next", async () => {
    const wire = await proxy(await serveRelease('2.0.0'));
    const payment = Object.assign(new CardPayment(), { token: 'first' });
    const sending = createClient({ url: wire.url, versions }).send(PlaceOrder, { ...order, payment });
    payment.token = 'second';
    await sending;
    expect(wire.calls[1]?.body).toMatchObject({ payment: { method: 'card', token: 'first' } });
  });

  it('keeps the prefix that the api is mounted at', async () => {
    const api = createApi({ title: 'Shop', versions, handlers: releases['3.0.0']!.handlers() });
    onTestFinished(() => api.close());
    const wire = await proxy(await serveRaw(express().use('/eu/shop', api.router)));
    const client = createClient({ url: new URL('/eu/shop/api/', wire.url), versions });
    await client.send(ListCustomers, {});
    await client.send(PriceQuote, quote, { retries: 0 });
    expect(wire.lines()).toEqual(['GET /eu/shop/customers 3.0.0', 'POST /eu/shop/api/PriceQuote 3.0.0']);
  });

  it('finds the routes of an endpoint with a longer path by routesUrl, and gets through without it', async () => {
    const wire = await proxy(await serveRelease('3.0.0', { path: '/rpc/v' }));
    const url = new URL('/rpc/v', wire.url);
    await createClient({ url, versions, routesUrl: url.origin }).send(ListCustomers, {});
    await createClient({ url, versions }).send(ListCustomers, {});
    expect(wire.lines()).toEqual(['GET /customers 3.0.0', 'GET /rpc/customers 3.0.0', 'POST /rpc/v 3.0.0']);
  });

  it("has fresh headers each time, the call's over the client's, and always the client's own version", async () => {
    const wire = await proxy(await serveRelease('2.0.0'));
    let token = 0;
    const headers = async () => ({ Authorization: `Bearer ${++token}`, 'X-Zone': 'a', 'X-None': undefined });
    const own = new Headers({ 'x-zone': 'b', 'api-version': 'latest' });
    await createClient({ url: wire.url, versions, headers }).send(ListCustomers, {}, { headers: own });
    expect(wire.calls[1]?.headers).toMatchObject({ authorization: 'Bearer 2', 'x-zone': 'b', 'api-version': '2.0.0' });
    expect(wire.calls[1]?.headers).not.toHaveProperty('x-none');
  });
});

describe('an answer', () => {
  const answering = async (status: number, body: string | Buffer, headers = {}) =>
    createClient({ url: (await proxy(() => ({ status, body, headers }))).url, versions, retries: 0 });
  const stored = { ...customer, id: 'c1', phone: null, createdAt: '2026-01-02T03:04:05.006Z' };

  it('is read without the fields that the client does not know', async () => {
    const body = JSON.stringify({ ...stored, tier: 1, address: { ...address, floor: 2 } }).replace(
      '{',
      '{"__proto__":{"x":1},',
    );
    const read = await (await answering(200, `\ufeff${body}`)).send(GetCustomer, { id: 'c1' });
    expect(read).toEqual({ ...stored, createdAt: new Date(stored.createdAt) });
    expect(Object.getPrototypeOf(read)).toBe(Customer.prototype);
  });

  it.each([
    ['cut short', '{"id":'],
    ['empty', ''],
    ['a list', '[]'],
    ['not UTF-8', Buffer.from(JSON.stringify(stored), 'latin1')],
    ['dated on a day that does not exist', JSON.stringify({ ...stored, createdAt: '2026-02-30' })],
    ['without a nested field', JSON.stringify({ ...stored, address: {} })],
  ])('is a problem if it is %s', async (_, body) => {
    const problem = await refusalOf((await answering(200, body)).send(GetCustomer, { id: 'c1' }));
    expect([problem.status, problem.code]).toEqual([502, 'invalid_response']);
  });

  it("is no answer if it is a queued call's receipt, which it keeps as the cause", async () => {
    const client = await answering(202, '{"id":"job_1"}', { 'Job-Status': 'pending' });
    const problem = await refusalOf(client.send(DeleteCustomer, { id: 'c1' }));
    expect(problem).toMatchObject({ code: 'invalid_response', cause: { id: 'job_1' } });
  });

  it('is no success if it is a login page, even where no body was expected', async () => {
    const client = await answering(200, '<html>Log in</html>');
    expect((await refusalOf(client.send(DeleteCustomer, { id: 'c1' }))).code).toBe('invalid_response');
  });

  it.each([404, 413, 502])("is a problem if it is a proxy's %i page", async (status) => {
    const client = await answering(status, '<h1>Oops</h1>', { 'Content-Type': 'text/html' });
    const problem = await refusalOf(client.send(GetCustomer, { id: 'c1' }));
    expect(problem).toMatchObject({ status, code: 'http_error', cause: { body: '<h1>Oops</h1>' } });
  });

  it('is a problem if it is a redirect, which is not followed', async () => {
    const elsewhere = await proxy(() => ({ status: 204 }));
    const client = await answering(302, '', { Location: elsewhere.url });
    expect((await refusalOf(client.send(CreateCustomer, customer))).code).toBe('redirected');
    expect(elsewhere.all).toEqual([]);
  });

  it("gives the server's refusal with its request's id, and no header of its connection", async () => {
    const wire = await proxy(await serveRelease('3.0.0'));
    const problem = await refusalOf(createClient({ url: wire.url, versions }).send(GetCustomer, { id: 'nobody' }));
    expect(problem).toMatchObject({ status: 404, code: 'not_found', extensions: { requestId: expect.any(String) } });
    expect([problem.headers, wire.all.length]).toEqual([{}, 1]);
  });

  it('is a problem even if its members have the wrong types', async () => {
    const client = await answering(422, '{"code":"odd","status":200,"detail":{},"errors":[null,{"pointer":1}]}');
    const problem = await refusalOf(client.send(GetCustomer, { id: 'c1' }));
    expect([problem.status, problem.detail, pointersOf(problem)]).toEqual([422, 'Odd', ['']]);
  });
});

describe('ending a call', () => {
  it.each(['headers', 'body'])('times out while waiting for the %s', async (part) => {
    const url = await serveRaw((_, response) => void (part === 'body' && response.write('{')));
    const problem = await refusalOf(createClient({ url, versions, timeoutMs: 50 }).send(ListCustomers, {}));
    expect([problem.status, problem.code]).toEqual([504, 'timeout']);
  });

  it("rejects with the signal's reason, closes the connection and leaves no listener", async () => {
    const [controller, reason] = [new AbortController(), new Error('Enough.')];
    let closed: Promise<unknown> | undefined;
    const url = await serveRaw((_, response) => {
      closed = new Promise((resolve) => response.on('close', resolve));
      controller.abort(reason);
    });
    const client = createClient({ url, versions, timeoutMs: Infinity });
    await expect(client.send(ListCustomers, {}, { signal: controller.signal })).rejects.toBe(reason);
    await closed;
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  it('sends nothing under a signal that is already aborted', async () => {
    const { client, wire } = await library();
    await expect(client.send(Search, { shelf: 'a' }, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
    expect(wire.all).toEqual([]);
  });
});

describe("an author's mistake", () => {
  it('in the options is listed with all others', () => {
    const make = () =>
      createClient({ url: '/api', versions, minVersion: '2', timeoutMs: 0, retries: -1, allowLoss: ['phone'] });
    expect(make).toThrow(/5 faults[^]*"timeoutMs"[^]*"retries"[^]*"allowLoss"[^]*"url"[^]*"minVersion"/);
    expect(() => createClient({ url: 'http://127.0.0.1/api?key=1', versions })).toThrow('a query');
    expect(() => createClient({ url: 'http://127.0.0.1/api', versions: versions.toReversed() })).toThrow(ProjectError);
  });

  it('in a contract is found when its message is first sent', async () => {
    const wire = await proxy(() => ({ status: 204 }));
    const wrong = version('2.0.0', { released: '2025-02-01' }, [change(Range, 'Clearer.').renamed('start', 'form')]);
    const client = createClient({ url: wire.url, versions: [...first, wrong] });
    await expect(client.send(Search, { shelf: 'a' })).rejects.toThrow('Did you mean "from"?');
    await expect(client.send(Range, { from: 1 })).rejects.toThrow('Range cannot be sent');
    expect(wire.all).toEqual([]);
  });
});
