import { createClient } from 'keelson/client';
import { describe, expect, it } from 'vitest';
import { CreateCustomer, Customer, DeleteCustomer, GetCustomer, ListCustomers } from '../../contracts/customers.js';
import { PriceQuote, Quote } from '../../contracts/quotes.js';
import versions from '../../migrations/index.js';
import { address, customer, quote } from './payloads.js';
import { proxy, refusalOf, serveRelease } from './servers.js';

describe('a batch', () => {
  it('runs in order on an older server, and each call ends by itself', async () => {
    const wire = await proxy(await serveRelease('1.1.0'));
    const [created, refused, priced, deleted] = await createClient({ url: wire.url, versions }).batch([
      [CreateCustomer, customer],
      [PriceQuote, { ...quote, shipTo: { ...address, postalCode: '00000' } }],
      [PriceQuote, quote],
      [DeleteCustomer, { id: 'é/1?' }],
    ]);
    expect(created).toEqual({ status: 'fulfilled', value: expect.any(Customer) });
    expect(refused).toMatchObject({ reason: { status: 422, errors: [{ pointer: '/shipTo/postalCode' }] } });
    expect(priced).toEqual({ status: 'fulfilled', value: expect.any(Quote) });
    expect(deleted).toEqual({ status: 'fulfilled', value: undefined });
    expect(wire.lines()).toEqual(['POST /api 3.0.0', 'POST /api 1.1.0']);
  });

  it('runs nothing if one call would lose a value, and says which', async () => {
    const client = createClient({ url: await serveRelease('1.0.0'), versions });
    const problem = await refusalOf(
      client.batch([
        [CreateCustomer, customer],
        [CreateCustomer, { ...customer, phone: '1' }],
      ]),
    );
    expect(problem).toMatchObject({
      code: 'lossy_downgrade',
      extensions: { position: 1 },
      errors: [{ pointer: '/phone' }],
    });
    expect((await client.send(ListCustomers, {})).customers).toEqual([]);
  });

  it('throws if it is refused as a whole, and needs no request if it is empty', async () => {
    const wire = await proxy(await serveRelease('3.0.0', { limits: { batch: 1 } }));
    const client = createClient({ url: wire.url, versions });
    expect([await client.batch([]), wire.all]).toEqual([[], []]);
    const calls = ['a', 'b'].map((id) => [GetCustomer, { id }] as const);
    expect((await refusalOf(client.batch(calls))).code).toBe('batch_too_large');
  });

  it('matches answers by id, and reports one that is missing', async () => {
    const body = JSON.stringify([{ jsonrpc: '2.0', id: 1, result: null }]);
    const client = createClient({ url: (await proxy(() => ({ status: 200, body }))).url, versions });
    const ends = await client.batch(['a', 'b'].map((id) => [DeleteCustomer, { id }] as const));
    expect(ends).toMatchObject([{ reason: { code: 'invalid_response' } }, { status: 'fulfilled' }]);
  });
});
