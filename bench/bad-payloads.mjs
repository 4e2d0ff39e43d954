import { quote } from './quote.mjs';

/** Payloads that whoever validates must refuse, as `[fault, payload]`. Each breaks one rule. */
export function badPayloads(version = '3.0.0') {
  const { payload } = quote({ version });
  const [postalCode, price] = version === '1.0.0' ? ['zip', 'price'] : ['postalCode', 'unitPrice'];
  const top = (fields) => ({ ...payload, ...fields });
  const address = (fields) => top({ shipTo: { ...payload.shipTo, ...fields } });
  const lastLine = (fields) => top({ lines: payload.lines.with(-1, { ...payload.lines.at(-1), ...fields }) });
  return Object.entries({
    'no email': top({ email: undefined }),
    'a malformed email': top({ email: 'buyer.example.com' }),
    'an unknown currency': top({ currency: 'XXX' }),
    'no address': top({ shipTo: undefined }),
    'a list for an address': top({ shipTo: [payload.shipTo] }),
    'an empty street': address({ street: '' }),
    'a long city': address({ city: 'x'.repeat(101) }),
    'a number for a postal code': address({ [postalCode]: 4051 }),
    'an unknown country': address({ country: 'ZZ' }),
    'no lines': top({ lines: [] }),
    'too many lines': quote({ version, lines: 1001 }).payload,
    'text for a line': top({ lines: ['rope'] }),
    'a long sku': lastLine({ sku: 'x'.repeat(65) }),
    'a quantity of 0': lastLine({ quantity: 0 }),
    'a quantity over the limit': lastLine({ quantity: 10_001 }),
    'a quantity as text': lastLine({ quantity: '2' }),
    'a negative price': lastLine({ [price]: -1 }),
    'a fraction of a cent': lastLine({ [price]: 1.005 }),
    'a long note': lastLine({ note: 'x'.repeat(501) }),
  }).map(([fault, bad]) => [fault, JSON.parse(JSON.stringify(bad))]);
}
