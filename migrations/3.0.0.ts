import { IsNumber, Max, Min } from 'class-validator';
import { change, version } from 'keelson/contracts';
import { Line } from '../contracts/line.js';
import { Order, RefundOrder } from '../contracts/orders.js';
import { Quote, QuoteLine } from '../contracts/quotes.js';

class DecimalPrice {
  @IsNumber({ maxDecimalPlaces: 2 }) @Min(0) @Max(1_000_000) price!: number;
}

class DecimalAmount {
  @IsNumber({ maxDecimalPlaces: 2 }) @Min(0) @Max(10_000_000_000) amount!: number;
}

class DecimalTotal {
  @IsNumber({ maxDecimalPlaces: 2 }) @Min(0) @Max(10_000_000_000_000) total!: number;
}

// Rounded, because 19.99 * 100 is 1998.9999999999998.
const toCents = (decimal: number): number => Math.round(decimal * 100);
const toDecimal = (cents: number): number => cents / 100;

export default version('3.0.0', { released: '2026-03-01' }, [
  change(Line, 'Money is in whole cents.').replaced(DecimalPrice, ['unitPrice'], {
    up: ({ price }) => ({ unitPrice: toCents(price) }),
    down: ({ unitPrice }) => ({ price: toDecimal(unitPrice) }),
  }),
  change(QuoteLine, 'Money is in whole cents.').replaced(DecimalAmount, ['amount'], {
    up: ({ amount }) => ({ amount: toCents(amount) }),
    down: ({ amount }) => ({ amount: toDecimal(amount) }),
  }),
  change([Quote, Order], 'Money is in whole cents.').replaced(DecimalTotal, ['total'], {
    up: ({ total }) => ({ total: toCents(total) }),
    down: ({ total }) => ({ total: toDecimal(total) }),
  }),

  change(RefundOrder, 'An order can be refunded.').introduced(),
  change(Order, 'A refund has a status of its own.').valueAdded('status', 'refunded', { olderSee: 'cancelled' }),
]);
