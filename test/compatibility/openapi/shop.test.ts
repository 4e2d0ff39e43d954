import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { isEmail, isISO31661Alpha2, isNumber } from 'class-validator';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import shop from '../../../service/api.js';
import { Sampler } from '../../../src/compatibility/samples/sampler.js';
import { describeApi } from '../../../src/dispatch/api-description.js';
import { globex, shopClient } from '../../reference/shop-client.js';
import { runKeelson, serve, type Server } from '../../support/keelson-process.js';
import { documentOf, validatorsOf } from './documented.js';

const { history, messages } = describeApi(shop);
const versions = history.versions.map(({ version }) => version);

// Inside the repository, so that what is generated finds node_modules.
mkdirSync('.scratch', { recursive: true });
const folder = mkdtempSync(resolve('.scratch', 'openapi-'));
const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
const node = (...args) =>
  promisify(execFile)(process.execPath, args, { cwd: folder, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
const tool = (name, ...args) => node(resolve('node_modules/.bin', name), ...args);

let server: Server;
beforeAll(async () => {
  for (const version of versions)
    writeFileSync(join(folder, `${version}.json`), JSON.stringify(documentOf(shop, version)));
  server = await serve({ env: { DATABASE_URL: `file:${join(folder, 'shop.db')}`, LOG_LEVEL: 'error' } });
}, 180_000);
afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

const junk = [undefined, null, '', 'x', 'ZZ', 'x'.repeat(501), 0, -1, 1.005, 1e16, true, [], [{}], {}, '2026-02-30'];

/** The payload with one value, at any depth, replaced. */
function spoiled(value, [choice, ...choices], replacement) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (choice === undefined || keys.length === 0) return replacement;
  const key = keys[choice % keys.length];
  return Object.assign(structuredClone(value), { [key]: spoiled(value[key], choices, replacement) });
}

// The recorded rules are run from the document's own words, so nothing is left for the two to differ in.
const validators = { isEmail, isISO31661Alpha2, isNumber };
const recordedRules = {
  keyword: 'x-keelson-rules',
  validate: (rules, value) => rules.every(({ rule, constraints = [] }) => validators[rule](value, ...constraints)),
};

describe("the shop's documents", { timeout: 180_000 }, () => {
  it("pass Redocly's recommended lint without a warning", async () => {
    const files = versions.map((version) => `${version}.json`);
    const { stderr } = await tool('redocly', 'lint', '--extends', 'recommended-strict', ...files);
    expect(stderr.match(/validated in/g)).toHaveLength(versions.length);
  });

  it.each(versions)('agree with the server in %s, on generated requests and on its answers', async (version) => {
    const validatorAt = validatorsOf(documentOf(shop, version), [recordedRules]);
    const sampler = new Sampler(history.models, { longestList: 3 });
    const call = shopClient(server.url, version, globex);
    const verdicts = [];
    for (const { name, request } of messages.flatMap(({ message }) => history.edition(message, version) ?? [])) {
      const operation = ['paths', `/api/${name}`, 'post'];
      const accepts = validatorAt(...operation, 'requestBody', 'content', 'application/json', 'schema');
      const valid = sampler
        .of(request, 'request')
        .draw({ seed: 1, runs: 5 })
        .map(({ wire }) => wire);
      const edits = fc.tuple(
        fc.constantFrom(...valid),
        fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
        fc.constantFrom(...junk),
      );
      const edited = fc.sample(edits, { seed: 1, numRuns: 12 * request.fields.length }).map((edit) => spoiled(...edit));
      for (const text of new Set([...valid, ...edited].map((payload) => JSON.stringify(payload)))) {
        const { status, body } = await call(name, JSON.parse(text));
        // The handler alone can tell that a cursor is none of its own.
        const isValid = body?.code !== 'validation_failed' || /cursor|"next"/.test(body.detail);
        expect(accepts(JSON.parse(text)), `${name} ${text} ${JSON.stringify(body)}`).toBe(isValid);
        verdicts.push(isValid);
        if (status === 204) continue;
        const answer = [...operation, 'responses', String(status), 'content', 'application/json', 'schema'];
        const fits = validatorAt(...(status < 400 ? answer : ['components', 'schemas', 'Problem']));
        expect(fits(body) || fits.errors, `${name} answered ${JSON.stringify(body)}`).toBe(true);
      }
    }
    expect(Math.min(...[true, false].map((kind) => verdicts.filter((one) => one === kind).length))).toBeGreaterThan(50);
  });

  it('give a 1.0.0 client that compiles and works against the newest server', async () => {
    await tool('openapi-typescript', '1.0.0.json', '--output', 'schema.d.ts');
    writeFileSync(
      join(folder, 'client.mts'),
      `import createClient from 'openapi-fetch';
      import type { paths } from './schema.js';
      const headers = { 'X-Merchant-Id': 'acme', 'X-Api-Key': 'acme-key', 'Api-Version': '1.0.0' };
      const client = createClient<paths>({ baseUrl: ${JSON.stringify(server.url)}, headers });
      const address = { street: '2 Mill Lane', city: 'Lund', zip: '222 22', country: 'SE' };
      const made = await client.POST('/customers', { body: { name: 'Kim Lee', email: 'kim@example.com', address } });
      const id = made.data?.id ?? '';
      const read = await client.GET('/customers/{id}', { params: { path: { id } } });
      const lines = [{ sku: 'SAIL', quantity: 2, price: 19.99 }];
      const order = await client.POST('/api/PlaceOrder', { body: { customerId: id, currency: 'EUR', lines } });
      const refused = await client.GET('/customers', { params: { query: { limit: 0 } } });
      // @ts-expect-error 1.0.0 has no such field.
      void read.data?.givenName;
      const pointer = refused.error?.errors?.[0]?.pointer;
      console.log(JSON.stringify([read.data?.name, read.data?.address.zip, order.data?.total, order.data?.status, pointer]));`,
    );
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', skipLibCheck: true, types: [] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['client.mts'] }));
    await tool('tsc');
    expect(JSON.parse((await node('client.mjs')).stdout)).toEqual(['Kim Lee', '222 22', 39.98, 'pending', '/limit']);
  });
});

describe('on the shop, the command', { timeout: 180_000 }, () => {
  it('openapi prints what the server serves, and a tenant’s messages only on request', async () => {
    const printed = async (...args) => JSON.parse((await runKeelson(['openapi', ...args])).stdout);
    const served = async (path, headers) => (await fetch(`${server.url}/api/openapi/${path}`, { headers })).json();
    const [open, own] = [await printed('v1.1.0'), await printed('--tenant', 'globex')];
    expect(open).toEqual(await served('1.1.0.json'));
    expect(own).toEqual(await served('3.0.0.json', globex));
    expect([open, own].map(({ paths }) => '/api/GetTranslations' in paths)).toEqual([false, true]);
  });

  it('diff takes versions and files, and exits 2 for a version that there is not', async () => {
    expect(await runKeelson(['diff', '1.0.0', '1.1.0'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('phone'),
    });
    const mixed = await runKeelson(['diff', join(folder, '1.1.0.json'), '2.0.0', '--all-tenants']);
    expect(mixed).toMatchObject({ code: 1, stdout: expect.stringContaining('address.zip') });
    expect(await runKeelson(['diff', '1.0.0', '9.0.0'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('1.0.0, 1.1.0'),
    });
  });

  it('changelog lists each change with its reason and the messages that it reaches', async () => {
    const { stdout } = await runKeelson(['changelog']);
    expect(stdout.match(/^## \S+/gm)).toEqual(['## 3.0.0', '## 2.0.0', '## 1.1.0', '## 1.0.0']);
    expect(stdout).toContain(
      '- **Breaking:** Not every postal code is a ZIP code.\n  - `Address`: `zip` is now `postalCode`.\n' +
        '  - Reaches `CreateCustomer` (request and response), `GetCustomer` (response), `ListCustomers` (response), `PriceQuote` (request and response).',
    );
    expect(stdout).toContain('- **Behaviour:** An order is billed as it is placed');
    expect(stdout).toContain('- A customer can be deleted.');
  });
});
