/** The request that `keelson serve` prints. It needs no key, and is in the oldest version's words: `zip` and `price`. */
export function example(url: string): string {
  const quote = {
    email: 'buyer@example.com',
    currency: 'EUR',
    shipTo: { street: '1 Harbour Row', city: 'Basel', zip: '4051', country: 'CH' },
    lines: [{ sku: 'ROPE', quantity: 3, price: 19.99 }],
  };
  return `curl ${url}/api/PriceQuote -H 'Api-Version: 1.0.0' -H 'Content-Type: application/json' -d '${JSON.stringify(quote)}'`;
}
