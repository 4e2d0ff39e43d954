import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Tables } from '../../service/schema/tables.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { serve, type Server } from '../support/keelson-process.js';
import { acme, customer, email, lines, oldAddress, orderFor, quote, shopClient, type Call } from './shop-client.js';

describeOnEachDatabase('the shop at its edges', (newDatabase) => {
  let server: Server;
  let databaseUrl: string;
  let call: Call;
  let oldest: Call;
  let customerId: string;
  beforeAll(async () => {
    databaseUrl = await newDatabase();
    server = await serve({ env: { DATABASE_URL: databaseUrl } });
    [call, oldest] = [shopClient(server.url, '3.0.0'), shopClient(server.url, '1.0.0')];
    customerId = (await call('CreateCustomer', customer)).body.id;
  });
  afterAll(() => server?.stop());

  it.each([
    ['Cher', 'Cher', ''],
    [' ', ' ', ''],
    [' Al', ' Al', ''],
    ['Al ', 'Al ', ''],
    ['Al B ', 'Al', 'B '],
    ['Al  B', 'Al ', 'B'],
    ['   ', ' ', ' '],
  ])('gives an old caller back the name %j', async (name, givenName, familyName) => {
    const { body } = await oldest('CreateCustomer', { name, email, address: oldAddress });
    expect(body.name).toBe(name);
    expect((await call('GetCustomer', { id: body.id })).body).toMatchObject({ givenName, familyName });
  });

  it('shows an old caller the longest joined name', async () => {
    const { id } = (
      await call('CreateCustomer', { ...customer, givenName: 'a'.repeat(100), familyName: 'b'.repeat(100) })
    ).body;
    expect((await oldest('GetCustomer', { id })).body.name).toHaveLength(201);
  });

  it('keeps the largest total exact', async () => {
    const most = Array.from({ length: 1000 }, () => ({ sku: 'YACHT', quantity: 10_000, unitPrice: 100_000_000 }));
    most[0] = { sku: 'YACHT', quantity: 1, unitPrice: 99_999_999 };
    const { id } = (await call('PlaceOrder', { ...orderFor(customerId), lines: most })).body;
    expect((await call('GetOrder', { id })).body.total).toBe(999_000_099_999_999);
    expect((await oldest('GetOrder', { id })).body.total).toBe(9_990_000_999_999.99);
  });

  it("refuses text that cannot be stored, in the caller's own names", async () => {
    const refused = (pointer: string): object => ({ status: 400, body: { errors: [{ pointer }] } });
    expect(await oldest('CreateCustomer', { name: 'Al B\0', email, address: oldAddress })).toMatchObject(
      refused('/name'),
    );
    expect(
      await oldest('CreateCustomer', { name: 'Al', email, address: { ...oldAddress, zip: '\ud83d' } }),
    ).toMatchObject(refused('/address/zip'));
    expect(await call('GET /customers/a%00')).toMatchObject(refused('/id'));
    expect(await call('PlaceOrder', orderFor('\udfff'))).toMatchObject(refused('/customerId'));
  });

  it("keeps any text, null and absence in an order's lines", async () => {
    const odd = [{ ...lines[0], sku: '\0', note: '\ud800' }, { ...lines[0], note: null }, lines[0]];
    const { id } = (await call('PlaceOrder', { ...orderFor(customerId), lines: odd })).body;
    expect((await call('GetOrder', { id })).body.lines).toEqual(odd);
  });

  it.each(['', 'x', '1', '\0', 'YWZ0ZXI6MWUzMA', 'YWZ0ZXI6MQ!'])('refuses the cursor %j', async (after) => {
    expect(await call('ListCustomers', { after })).toMatchObject({
      status: 400,
      body: { errors: [{ pointer: '/after' }] },
    });
  });

  it.each(['', "' or 1=1 --", '%', 'x'.repeat(20_000)])('finds nothing under a garbage id (%#)', async (id) => {
    for (const message of ['GetCustomer', 'DeleteCustomer', 'GetOrder', 'RefundOrder']) {
      expect(await call(message, { id })).toMatchObject({ status: 404, body: { code: 'not_found' } });
    }
  });

  it('goes on from a page whose last customer has been deleted', async () => {
    const ids = [];
    for (const phone of ['1', '2']) ids.push((await call('CreateCustomer', { ...customer, phone })).body.id);
    const { next } = (await call('GET /customers?hasPhone=true&limit=1')).body;
    await call('DeleteCustomer', { id: ids[0] });
    expect((await call(`GET /customers?hasPhone=true&after=${next}`)).body.customers).toMatchObject([{ id: ids[1] }]);
  });

  it('stores nothing of an order whose card is declined', async () => {
    const { id } = (await call('CreateCustomer', customer)).body;
    expect(await call('PlaceOrder', orderFor(id, 'declined'))).toMatchObject({
      status: 402,
      body: { code: 'payment_declined' },
    });
    const database = await inspectDatabase<Tables>(databaseUrl);
    expect(await database.selectFrom('orders').selectAll().where('customer_id', '=', id).execute()).toEqual([]);
  });

  it('books one charge, one receipt and one refund, however many refunds race', async () => {
    const { id } = (await call('PlaceOrder', orderFor(customerId))).body;
    const refunds = await Promise.all(Array.from({ length: 12 }, () => call('RefundOrder', { id })));
    expect(refunds.map(({ body }) => body.status)).toEqual(Array(12).fill('refunded'));
    const database = await inspectDatabase<Tables>(databaseUrl);
    const ledger = await database
      .selectFrom('ledger')
      .select('amount')
      .where('order_id', '=', id)
      .orderBy('kind')
      .execute();
    expect(ledger).toEqual([{ amount: 805 }, { amount: -805 }]);
    expect(await database.selectFrom('receipts').select('email').where('order_id', '=', id).execute()).toEqual([
      { email },
    ]);
  });

  it('cancels a pending order instead of refunding it', async () => {
    const { id } = (
      await oldest('PlaceOrder', { customerId, currency: 'USD', lines: [{ sku: 'OAR', quantity: 1, price: 5 }] })
    ).body;
    expect((await call('RefundOrder', { id })).body.status).toBe('cancelled');
  });

  it.each([
    { 'X-Merchant-Id': 'acme' },
    { 'X-Api-Key': 'acme-key' },
    { ...acme, 'X-Api-Key': 'globex-key' },
    { ...acme, 'X-Merchant-Id': 'constructor' },
  ] as Record<string, string>[])('refuses the credentials %j, even where none are needed', async (credentials) => {
    expect((await shopClient(server.url, '3.0.0', credentials)('PriceQuote', quote)).status).toBe(401);
  });

  it('audits messages but not quotes, and logs no key or payload', async () => {
    await call('PriceQuote', quote);
    const { headers } = await call('GetSystemStatus');
    await server.printed(new RegExp(`"requestId":"${headers.get('request-id')}".*"caller":"acme","msg":"audit"`));
    expect(server.output).not.toMatch(/"PriceQuote".*"msg":"audit"|acme-key|kim@example/);
  });
});
