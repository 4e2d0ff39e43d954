import { Handles, IgnoreHooks, Problem } from 'keelson';
import { PriceQuote, type Quote } from '../../contracts/quotes.js';
import { amountOf, totalOf } from './pricing.js';

/** Anyone may ask for a quote and it changes nothing, so there is nothing to audit. */
@Handles(PriceQuote)
@IgnoreHooks('audit')
export class PriceQuoteHandler {
  handle({ currency, shipTo, lines }: PriceQuote): Quote {
    if (shipTo.postalCode === '00000') {
      throw new Problem({
        status: 422,
        code: 'undeliverable',
        detail: 'Nothing can be delivered to this postal code. Give another address.',
        // A 1.x caller is shown /shipTo/zip.
        errors: [{ pointer: '/shipTo/postalCode' }],
      });
    }
    return {
      currency,
      shipTo,
      lines: lines.map((line) => ({ sku: line.sku, quantity: line.quantity, amount: amountOf(line), note: line.note })),
      total: totalOf(lines),
    };
  }
}
