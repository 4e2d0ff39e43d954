import { quote } from '../quote.mjs';
import { expectAnswer } from './expect-answer.mjs';

/** Proves that a server stores a customer and wants the key, and gives the write or the read to load it with. */
export async function checkedCustomer({ name, work }, origin) {
  const headers = { 'Accept-Version': '3.0.0', 'X-Merchant-Id': 'acme', 'X-Api-Key': 'acme-key' };
  const customer = {
    givenName: 'Test',
    familyName: 'Buyer',
    email: 'buyer@example.com',
    address: quote().payload.shipTo,
  };
  const write = {
    url: `${origin}/customers`,
    method: 'POST',
    headers: { ...headers, 'Content-Type': 'application/json' },
    body: JSON.stringify(customer),
  };
  const created = await expectAnswer(`${name}, given a customer`, write, 201);
  const read = { url: `${origin}/customers/${created.id}`, method: 'GET', headers };
  await expectAnswer(`${name}, asked for that customer`, read, 200, { ...created, ...customer });

  const request = work === 'write' ? write : read;
  await expectAnswer(
    `${name}, given a wrong key`,
    { ...request, headers: { ...request.headers, 'X-Api-Key': 'no' } },
    401,
  );
  return request;
}
