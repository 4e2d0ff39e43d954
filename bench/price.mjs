/** The reference API's handler, for the other contenders. `undefined` means that the address is undeliverable. */
export function price({ currency, shipTo, lines }) {
  if (shipTo.postalCode === '00000') return undefined;
  return {
    currency,
    shipTo,
    lines: lines.map(({ sku, quantity, unitPrice, note }) => ({ sku, quantity, amount: quantity * unitPrice, note })),
    total: lines.reduce((total, line) => total + line.quantity * line.unitPrice, 0),
  };
}
