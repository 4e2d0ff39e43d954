import { createClient } from 'keelson/client';
import { describe, expect, it } from 'vitest';
import { now } from './releases/release.js';
import { pointersOf, proxy, refusalOf, releases, serveRelease } from './servers.js';

const names = Object.keys(releases);
const pairs = names.flatMap((ours) => names.map((theirs) => ({ ours, theirs })));

describe.each(pairs)('a $ours client and a $theirs server', ({ ours, theirs }) => {
  const { versions, messages, Address } = releases[ours]!;
  const common = ours < theirs ? ours : theirs;

  // What a caller of that time wrote, and expected back.
  const zip = ours < '2' ? 'zip' : 'postalCode';
  const address = { street: '2 Mill Lane', city: 'Malmö', country: 'SE', [zip]: '211 19' };
  const name = ours < '2' ? { name: 'Kim Lee Berg' } : { givenName: 'Kim Lee', familyName: 'Berg' };
  const customer = { ...name, email: 'kim@example.com', address };
  const [price, each, total] = ours < '3' ? (['price', 19.99, 59.97] as const) : (['unitPrice', 1999, 5997] as const);
  const lines = [{ sku: 'SAIL', quantity: 3, [price]: each, note: null }];
  const quote = { email: customer.email, currency: 'GBP', shipTo: address, lines };
  const order = { customerId: 'c1', currency: 'GBP', lines, deliverAt: new Date('2027-01-02T03:04:05.006Z') };

  async function connect() {
    const wire = await proxy(await serveRelease(theirs));
    return { wire, client: createClient({ url: wire.url, versions }) };
  }

  it('store, read, list and price in the highest version that both know', async () => {
    const { client, wire } = await connect();
    const phone = common === '1.0.0' ? {} : { phone: '555 0100' };
    const created = await client.send(messages.CreateCustomer, { ...customer, ...phone });
    expect(created).toBeInstanceOf(messages.CreateCustomer.returns);
    expect(created).toEqual({ ...customer, ...phone, id: 'é/1?', createdAt: now });
    expect(created).toHaveProperty('address', expect.any(Address));
    expect(await client.send(messages.GetCustomer, { id: 'é/1?' })).toStrictEqual(created);
    expect(await client.send(messages.ListCustomers, { limit: 5 })).toEqual({ customers: [created], next: null });
    expect(await client.send(messages.PriceQuote, quote)).toEqual({
      currency: 'GBP',
      shipTo: address,
      lines: [{ sku: 'SAIL', quantity: 3, amount: total, note: null }],
      total,
    });

    const placed = await client.send(messages.PlaceOrder, {
      ...order,
      ...(ours > '2' && { payment: { method: 'cash' } }),
    });
    expect(placed).toEqual({ ...order, id: 'é/1?', status: common < '2' ? 'pending' : 'paid', total, placedAt: now });
    expect(await client.batch([[messages.GetOrder, { id: 'é/1?' }]])).toStrictEqual([
      { status: 'fulfilled', value: placed },
    ]);

    expect(client.version).toBe(common);
    expect(wire.lines()).toEqual([
      ...(common === ours ? [] : [`POST /customers ${ours}`]),
      `POST /customers ${common}`,
      `GET /customers/%C3%A9%2F1%3F ${common}`,
      `GET /customers?limit=5 ${common}`,
      `POST /api/PriceQuote ${common}`,
      `POST /orders ${common}`,
      `POST /api ${common}`,
    ]);
  });

  it("point at faulty fields in the client's own names", async () => {
    const { client } = await connect();
    const far = await refusalOf(client.send(messages.PriceQuote, { ...quote, shipTo: { ...address, [zip]: '00000' } }));
    expect([far.status, far.code, pointersOf(far)]).toEqual([422, 'undeliverable', [`/shipTo/${zip}`]]);
    const free = await refusalOf(
      client.send(messages.PriceQuote, { ...quote, lines: [{ ...lines[0], [price]: -100 }] }),
    );
    expect(free).toMatchObject({ code: 'validation_failed', errors: [{ pointer: `/lines/0/${price}`, code: 'min' }] });
  });

  if (ours === '1.0.0') return;

  it('use what came later only where both have it', async () => {
    const { client } = await connect();
    const codeOf = (call: Promise<unknown>) => call.then(() => 'done').catch(({ code }) => code);
    const since = (version: string) => (common >= version ? 'done' : 'lossy_downgrade');

    expect(await codeOf(client.send(messages.DeleteCustomer!, { id: 'c1' }))).toBe(since('1.1.0'));
    expect(await codeOf(client.send(messages.ListCustomers, { hasPhone: false }))).toBe(since('1.1.0'));
    if (ours < '2') return;
    const payment = { method: 'card', token: 'ok' };
    expect(await codeOf(client.send(messages.PlaceOrder, { ...order, payment }))).toBe(since('2.0.0'));
    if (ours < '3') return;
    expect(await codeOf(client.send(messages.RefundOrder!, { id: 'é/1?' }))).toBe(since('3.0.0'));
  });
});
