import assert from 'node:assert/strict';
import { createApi } from 'keelson';
import { largeProject } from './large-project.mjs';

const money = { cents2: 1999, currency: 'EUR' };
const oldestPayload = {
  label: 'Rope',
  status: 'draft',
  owner: {
    email3: 'buyer@example.com',
    address: { street: '1 Harbour Row', city: 'Basel', postalCode1: '4051', country: 'CH' },
  },
  budget: money,
  items: [{ sku: 'ROPE', count: '3', price: money }],
};

/** From the start of the process until it listens and has answered a call in its oldest version. */
export async function startup(size) {
  const api = createApi({ title: 'Large', ...largeProject(size) });
  await api.listen({ port: 0 });
  const { body } = await api.dispatch({ message: 'CreateThing2', version: '1.0.0', payload: oldestPayload });
  const sample = { seconds: process.uptime(), megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 };
  assert.deepEqual(body, { ...oldestPayload, id: 'first', createdAt: new Date(0).toISOString() });
  await api.close();
  return sample;
}
