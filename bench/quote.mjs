/** The work that is measured: a PriceQuote payload, and the one right answer to it, in 3.0.0 or 1.0.0. */
export function quote({ version = '3.0.0', lines = 10 } = {}) {
  const isOld = version === '1.0.0';
  const money = (cents) => (isOld ? cents / 100 : cents);
  const shipTo = { street: '1 Harbour Row', city: 'Basel', [isOld ? 'zip' : 'postalCode']: '4051', country: 'CH' };
  const items = Array.from({ length: lines }, (_, index) => ({
    cents: 1999 + (index % 10) * 250,
    line: { sku: `SKU-${1000 + index}`, quantity: 1 + (index % 5), ...(index % 5 === 0 && { note: 'Gift wrap' }) },
  }));
  const payload = {
    email: 'buyer@example.com',
    currency: 'EUR',
    shipTo,
    lines: items.map(({ line, cents }) => ({ ...line, [isOld ? 'price' : 'unitPrice']: money(cents) })),
  };
  const answer = {
    currency: 'EUR',
    shipTo,
    lines: items.map(({ line, cents }) => ({ ...line, amount: money(cents * line.quantity) })),
    total: money(items.reduce((total, { line, cents }) => total + cents * line.quantity, 0)),
  };
  // Objects from the parser, as a server gets them.
  return JSON.parse(JSON.stringify({ payload, answer }));
}
