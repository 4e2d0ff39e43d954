import { createClient, Problem } from 'keelson/client';
import { Address } from '../../contracts/address.js';
import { CreateCustomer, Customer, GetCustomer } from '../../contracts/customers.js';
import versions from '../../migrations/index.js';
import { customer } from './payloads.js';

/** What is bundled: a few calls with the shop's contracts and migrations, and what came of them as plain data. */
export async function visit(url: string) {
  const client = createClient({ url, versions, headers: { 'X-Api-Key': 'key' } });
  const { id } = await client.send(CreateCustomer, customer);
  const read = await client.send(GetCustomer, { id });
  const codeOf = (error: unknown) => error instanceof Problem && error.code;
  return {
    version: client.version,
    hasInstances: read instanceof Customer && read.address instanceof Address && read.createdAt instanceof Date,
    familyName: read.familyName,
    postalCode: read.address.postalCode,
    missing: await client.send(GetCustomer, { id: 'nobody' }).catch(codeOf),
    lossy: await client.send(CreateCustomer, { ...customer, phone: '555 0100' }).catch(codeOf),
  };
}
