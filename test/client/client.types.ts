import { createClient, type Problem, type Settled } from 'keelson/client';
import { expectTypeOf } from 'vitest';
import { CreateCustomer, DeleteCustomer, GetCustomer, type Customer } from '../../contracts/customers.js';
import { PlaceOrder, type Order } from '../../contracts/orders.js';
import { GetSystemStatus } from '../../contracts/system.js';
import versions from '../../migrations/index.js';
import { customer, order } from './payloads.js';

const client = createClient({ url: 'http://127.0.0.1/api', versions, fetch });

expectTypeOf(client.send(CreateCustomer, customer)).toEqualTypeOf<Promise<Customer>>();
expectTypeOf(client.send(DeleteCustomer, { id: 'c1' })).toEqualTypeOf<Promise<void>>();
expectTypeOf((await client.send(PlaceOrder, order)).placedAt).toEqualTypeOf<Date>();
expectTypeOf((await client.send(GetSystemStatus, {})).merchant).toEqualTypeOf<string>();

// @ts-expect-error A required field is missing.
await client.send(GetCustomer, {});
// @ts-expect-error The message has no such field.
await client.send(GetCustomer, { id: 'c1', name: 'Kim' });
// @ts-expect-error A date is a Date.
await client.send(PlaceOrder, { ...order, deliverAt: '2027-01-01' });
// @ts-expect-error A card has a token.
await client.send(PlaceOrder, { ...order, payment: { method: 'card' } });
// @ts-expect-error Only the client moves its version.
client.version = '1.0.0';

const ends = await client.batch([
  [CreateCustomer, customer],
  [PlaceOrder, order],
  [DeleteCustomer, { id: 'c1' }],
]);
expectTypeOf(ends).toEqualTypeOf<[Settled<Customer>, Settled<Order>, Settled<void>]>();
if (ends[0].status === 'rejected') expectTypeOf(ends[0].reason).toEqualTypeOf<Problem>();

const many = await client.batch(['a', 'b'].map((id) => [GetCustomer, { id }] as const));
expectTypeOf(many).toEqualTypeOf<Settled<Customer>[]>();

await client.batch([
  [CreateCustomer, customer],
  // @ts-expect-error Each payload is that of its own message.
  [GetCustomer, customer],
]);
