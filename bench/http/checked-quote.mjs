import { badPayloads } from '../bad-payloads.mjs';
import { quote } from '../quote.mjs';
import { expectAnswer } from './expect-answer.mjs';

/** Proves that a server prices, refuses and drops what it should, and gives the request to load it with. */
export async function checkedQuote({ name, version = '3.0.0', validates = true }, origin) {
  const { payload, answer } = quote({ version });
  const post = (body) => ({
    url: `${origin}/api/PriceQuote`,
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'Accept-Version': version },
    body: JSON.stringify(body),
  });
  await expectAnswer(`${name}, given the quote`, post(payload), 200, answer);
  if (!validates) return post(payload);

  for (const [fault, bad] of badPayloads(version)) await expectAnswer(`${name}, given ${fault}`, post(bad), 400);
  const shipTo = (fields) => post({ ...payload, shipTo: { ...payload.shipTo, ...fields } });
  await expectAnswer(`${name}, given an undeclared field`, shipTo({ floor: 3 }), 200, answer);
  const nowhere = shipTo({ [version === '1.0.0' ? 'zip' : 'postalCode']: '00000' });
  await expectAnswer(`${name}, given an undeliverable address`, nowhere, 422);
  return post(payload);
}
