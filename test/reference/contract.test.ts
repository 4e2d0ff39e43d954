import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeOnEachDatabase } from '../support/databases.js';
import { serve, type Server } from '../support/keelson-process.js';
import { address, customer, email, globex, oldAddress, orderFor, shopClient, type Call } from './shop-client.js';

const id = expect.stringMatching(/./);
const instant = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);

// What each version's callers send and see, written out rather than derived from the migrations under test.
const decimals = { price: { price: 1.15 }, amount: 8.05, total: 16.1, refunded: 'cancelled' };
const cents = { price: { unitPrice: 115 }, amount: 805, total: 1610, refunded: 'refunded' };
const first = { name: { name: 'Kim Lee Berg' }, address: oldAddress, payment: {}, placed: 'pending' };
const second = {
  name: { givenName: 'Kim Lee', familyName: 'Berg' },
  address,
  payment: { payment: { method: 'cash' } },
  placed: 'paid',
};
const phone = { phone: '+46 40 00 00 00' };
const editions = [
  { version: '1.0.0', ...first, ...decimals, phone: {} },
  { version: '1.1.0', ...first, ...decimals, phone },
  { version: '2.0.0', ...second, ...decimals, phone },
  { version: '3.0.0', ...second, ...cents, phone },
];

describeOnEachDatabase('the shop', (newDatabase) => {
  let server: Server;
  beforeAll(async () => {
    const own = editions.map(({ version }) => `m${version}:key`).join();
    server = await serve({
      env: { DATABASE_URL: await newDatabase(), API_KEYS: `acme:acme-key,globex:globex-key,${own}` },
    });
  });
  afterAll(() => server?.stop());

  describe.each(editions)('in $version', ({ version, name, address, phone, price, amount, total, ...order }) => {
    const call: Call = (...args) => shopClient(server.url, version)(...args);
    const newest: Call = (...args) => shopClient(server.url, '3.0.0')(...args);
    const stranger: Call = (...args) => shopClient(server.url, version, globex)(...args);
    const sent = { ...name, email, ...phone, address };
    const line = { sku: 'SAIL', quantity: 7 };
    const lines = [
      { ...line, ...price, note: 'Folded' },
      { ...line, ...price },
    ];
    const notFound = { status: 404, body: { code: 'not_found' } };
    const unknown = { status: 404, body: { code: 'unknown_message' } };

    it('creates a customer and reads it back, by name and by route', async () => {
      const created = await call('POST /customers', sent);
      expect([created.status, created.headers.get('api-version')]).toEqual([201, version]);
      expect(created.body).toEqual({ ...sent, id, createdAt: instant });
      const path = `GET /customers/${created.body.id}`;
      expect((await call(path)).body).toEqual(created.body);
      expect((await call('GetCustomer', { id: created.body.id })).body).toEqual(created.body);
      expect((await newest(path)).body).toMatchObject({ ...customer, phone: null, ...phone });
      expect(await stranger(path)).toMatchObject(notFound);
    });

    it('lists customers oldest first, page by page', async () => {
      const own = shopClient(server.url, version, { 'X-Merchant-Id': `m${version}`, 'X-Api-Key': 'key' });
      const all = [];
      for (const phone of ['1', null, '3']) all.push((await own('CreateCustomer', { ...sent, phone })).body);
      const page = (await own('GET /customers?limit=2')).body;
      expect(page).toEqual({ customers: all.slice(0, 2), next: id });
      expect((await own('ListCustomers', { limit: 1, after: page.next })).body).toEqual({
        customers: [all[2]],
        next: null,
      });
      expect((await own('ListCustomers', { limit: null, after: null, hasPhone: null })).body.customers).toEqual(all);
      expect((await own('GET /customers?hasPhone=false')).body.customers).toEqual(version === '1.0.0' ? all : [all[1]]);
    });

    it('deletes a customer from 1.1.0 on', async () => {
      const { id } = (await call('CreateCustomer', sent)).body;
      if (version === '1.0.0') return expect(await call('DeleteCustomer', { id })).toMatchObject(unknown);
      expect(await stranger(`DELETE /customers/${id}`)).toMatchObject(notFound);
      expect(await call(`DELETE /customers/${id}`)).toMatchObject({ status: 204, body: undefined });
      expect(await call('GetCustomer', { id })).toMatchObject(notFound);
    });

    it('prices a quote for anyone, and points at an undeliverable address', async () => {
      const anyone = shopClient(server.url, version, {});
      const request = { email, currency: 'GBP', shipTo: address, lines };
      expect((await anyone('PriceQuote', request)).body).toEqual({
        currency: 'GBP',
        shipTo: address,
        lines: [
          { ...line, amount, note: 'Folded' },
          { ...line, amount },
        ],
        total,
      });
      const code = 'zip' in address ? 'zip' : 'postalCode';
      expect(await anyone('PriceQuote', { ...request, shipTo: { ...address, [code]: '00000' } })).toMatchObject({
        status: 422,
        body: { code: 'undeliverable', errors: [{ pointer: `/shipTo/${code}` }] },
      });
    });

    it('places an order and reads it back', async () => {
      const basket = { customerId: (await call('CreateCustomer', sent)).body.id, currency: 'GBP', lines };
      const request = { ...basket, ...order.payment, deliverAt: '2031-05-06T09:00:00+02:00' };
      const placed = await call('POST /orders', request);
      expect(placed.status).toBe(201);
      expect(placed.body).toEqual({
        ...basket,
        id,
        status: order.placed,
        total,
        deliverAt: '2031-05-06T07:00:00.000Z',
        placedAt: instant,
      });
      expect((await call(`GET /orders/${placed.body.id}`)).body).toEqual(placed.body);
      expect(await stranger('GetOrder', { id: placed.body.id })).toMatchObject(notFound);
      expect(await stranger('PlaceOrder', request)).toMatchObject(notFound);
    });

    it('has refunds only in 3.0.0, and shows older callers a cancellation', async () => {
      const { id } = (await newest('PlaceOrder', orderFor((await call('CreateCustomer', sent)).body.id))).body;
      expect(await call('RefundOrder', { id })).toMatchObject(version === '3.0.0' ? { status: 200 } : unknown);
      expect((await newest(`POST /orders/${id}/refund`)).body.status).toBe('refunded');
      expect((await call('GetOrder', { id })).body).toMatchObject({ status: order.refunded, deliverAt: null });
    });

    it('picks the system by a header', async () => {
      expect((await call('GET /system', undefined, { 'X-System': 'internal' })).body).toEqual({
        system: 'internal',
        merchant: 'acme',
      });
      expect((await stranger('GetSystemStatus')).body).toEqual({ system: 'external', merchant: 'globex' });
    });

    it('has translations for globex alone', async () => {
      const { translations } = (await stranger('GET /localizations/translations')).body;
      expect(translations).toContainEqual({ key: 'basket.title', text: 'Warenkorb' });
      expect(await call('GetTranslations')).toMatchObject(unknown);
    });
  });
});
