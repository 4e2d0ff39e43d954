import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { MatchersV3, PactV3, Verifier } from '@pact-foundation/pact';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { sqliteFiles } from '../support/databases.js';
import { serve, type Server } from '../support/keelson-process.js';
import { acme, address, customer, email, oldAddress, shopClient } from './shop-client.js';

vi.hoisted(() => Object.assign(process.env, { PACT_DO_NOT_TRACK: 'true', NO_PROXY: '127.0.0.1' }));
// In a worker thread, Pact's native library would not see that setting, and would report each run.
if (!isMainThread) throw new Error('Run the Pact tests with the "forks" pool.');

const { fromProviderState, like, regex } = MatchersV3;
const id = like('some-id');
const instant = regex(/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/, '2026-01-02T03:04:05.678Z');

/** What a consumer sends and relies on. `{name}` stands for an id that the provider's state supplies. */
type Interaction = readonly [route: string, payload: object | undefined, status: number, answer: object];

const oldLines = [{ sku: 'SAIL', quantity: 3, price: 19.99 }];
const lines = [{ sku: 'SAIL', quantity: 3, unitPrice: 1999 }];
const oldCustomer = { name: 'Kim Lee Berg', email, address: oldAddress };
const quote = { email, currency: 'GBP' };
const order = { customerId: '{customer}', currency: 'GBP' };

const consumers: Record<string, readonly Interaction[]> = {
  '1.0.0': [
    ['POST /customers', oldCustomer, 201, { ...oldCustomer, id, createdAt: instant }],
    ['GET /customers/{customer}', undefined, 200, { ...oldCustomer, id }],
    ['POST /api/PriceQuote', { ...quote, shipTo: oldAddress, lines: oldLines }, 200, { total: 59.97 }],
    [
      'POST /api/PriceQuote',
      { ...quote, shipTo: { ...oldAddress, zip: '00000' }, lines: oldLines },
      422,
      { code: 'undeliverable', errors: [{ pointer: '/shipTo/zip' }] },
    ],
    ['POST /orders', { ...order, lines: oldLines }, 201, { id, status: 'pending', lines: oldLines, total: 59.97 }],
    ['GET /orders/{refunded}', undefined, 200, { status: 'cancelled', total: 59.97, placedAt: instant }],
  ],
  '3.0.0': [
    ['POST /customers', customer, 201, { ...customer, id, phone: null, createdAt: instant }],
    ['GET /customers/{customer}', undefined, 200, { ...customer, id }],
    ['POST /api/PriceQuote', { ...quote, shipTo: address, lines }, 200, { total: 5997 }],
    [
      'POST /api/PriceQuote',
      { ...quote, shipTo: { ...address, postalCode: '00000' }, lines },
      422,
      { code: 'undeliverable', errors: [{ pointer: '/shipTo/postalCode' }] },
    ],
    ['POST /orders', { ...order, lines, payment: { method: 'card', token: 'ok' } }, 201, { id, status: 'paid', lines }],
    ['GET /orders/{refunded}', undefined, 200, { status: 'refunded', total: 5997, placedAt: instant }],
  ],
};

describe('Pact contracts', () => {
  const newFile = sqliteFiles();
  let folder: string;
  let server: Server;
  const ids: Record<string, string> = {};

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'keelson-pacts-'));
    server = await serve({ env: { DATABASE_URL: await newFile() } });
    const call = shopClient(server.url, '3.0.0');
    ids.customer = (await call('POST /customers', customer)).body.id;
    const placed = await call('POST /orders', {
      ...order,
      customerId: ids.customer,
      lines,
      payment: { method: 'cash' },
    });
    ids.refunded = (await call(`POST /orders/${placed.body.id}/refund`)).body.id;
  });
  afterAll(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  /** Runs a consumer against Pact's mock, which writes the contract. */
  async function record(consumer: string, version: string, interactions: readonly Interaction[]): Promise<string> {
    const supplied = (text: string) =>
      text.includes('{') ? fromProviderState(text.replace('{', '${'), exampleOf(text)) : text;
    const exampleOf = (text: string) => text.replace(/[{}]/g, '');
    const withCustomer = (payload: object | undefined, spell: (text: string) => unknown) =>
      payload && 'customerId' in payload ? { ...payload, customerId: spell(String(payload.customerId)) } : payload;

    for (const [route, payload, status, answer] of interactions) {
      const [method = '', path = ''] = route.split(' ');
      await new PactV3({ consumer, provider: 'shop', dir: folder, host: '127.0.0.1', logLevel: 'error' })
        .given('a customer and a refunded order')
        .uponReceiving(`${route} that gives ${status}`)
        .withRequest({
          method,
          path: supplied(path),
          headers: { ...acme, 'Api-Version': version },
          body: withCustomer(payload, supplied),
        })
        .willRespondWith({
          status,
          headers: { 'Api-Version': version },
          contentType: status < 400 ? 'application/json' : 'application/problem+json',
          body: answer,
        })
        .executeTest(async ({ url }) => {
          const got = await shopClient(url, version)(exampleOf(route), withCustomer(payload, exampleOf));
          expect(got.status).toBe(status);
        });
    }
    return join(folder, `${consumer}-shop.json`);
  }

  const verifyProvider = (...pactUrls: string[]) =>
    new Verifier({
      providerBaseUrl: server.url,
      pactUrls,
      logLevel: 'error',
      stateHandlers: { 'a customer and a refunded order': async () => ids },
    }).verifyProvider();

  it('of a 1.0.0 and a 3.0.0 consumer both hold against one server', async () => {
    const contracts: string[] = [];
    for (const [version, interactions] of Object.entries(consumers)) {
      contracts.push(await record(`consumer-${version}`, version, interactions));
    }
    await expect(verifyProvider(...contracts)).resolves.toBeDefined();
  });

  it('do not hold for a consumer that expects the names of another version', async () => {
    const confused = await record('confused', '3.0.0', [['GET /customers/{customer}', undefined, 200, oldCustomer]]);
    await expect(verifyProvider(confused)).rejects.toThrow(/missing the following keys: (name|zip)/);
  });
});
