import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { loadApi } from '../../dist/cli/load-api.js';
import { quote } from '../quote.mjs';

const newest = quote({ lines: 2 }).payload;
const oldest = quote({ lines: 2, version: '1.0.0' }).payload;
const price = (version, payload, more) => ({ message: 'PriceQuote', version, payload, ...more });

/** Each makes an expected status and a call from a number that never repeats. */
const kinds = [
  () => [200, price('3.0.0', newest)],
  () => [200, price('1.0.0', oldest)],
  (n) => [200, price(`>=3.0.0 <${n + 4}.0.0`, newest)],
  (n) => [400, price(`${n + 4}.0.0`, newest)],
  (n) => [400, price(`version-${n}`, newest)],
  (n) => [200, price('3.0.0', newest, { caller: { id: `caller-${n}`, tenant: `tenant-${n}` } })],
  (n) => [401, price('3.0.0', newest, { headers: { 'X-Merchant-Id': `caller-${n}`, 'X-Api-Key': `key-${n}` } })],
  (n) => [400, price('3.0.0', { ...newest, email: undefined, currency: `C${n}`, [`field${n}`]: n })],
  (n) => [400, price('1.0.0', { ...oldest, lines: [{ sku: `SKU-${n}`, quantity: -n, [`price${n}`]: 1 }] })],
  (n) => [404, { message: `Message${n}`, version: '3.0.0', caller: { id: 'acme', tenant: 'acme' } }],
];

/** The reference API's live heap, in megabytes, after each tenth of the calls. */
export async function heap({ heapCalls }) {
  const { api } = await loadApi();
  const megabytes = [];
  for (let n = 1; n <= heapCalls; n++) {
    const [status, call] = kinds[n % kinds.length](n);
    const result = await api.dispatch(call);
    if (result.status !== status) assert.fail(`Expected ${status} for ${JSON.stringify({ call, result })}`);
    // Plugins' timers get their turn, as they do between a server's requests.
    if (n % 100 === 0) await nextTurn();
    if (n % (heapCalls / 10) === 0) {
      globalThis.gc();
      megabytes.push(process.memoryUsage().heapUsed / 1e6);
    }
  }
  await api.close();
  return { megabytes };
}
