import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { PriceQuote } from './price-quote.mjs';

/** The stock calls at their quickest: no promise, and no DTO classes loaded but the payload's own. */
export function stockDecode(payload) {
  const request = plainToInstance(PriceQuote, payload);
  if (validateSync(request, { whitelist: true }).length > 0) throw new Error('The payload is not valid.');
  return request;
}
