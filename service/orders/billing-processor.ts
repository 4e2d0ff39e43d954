import type { Order } from '../../contracts/orders.js';
import type { Payment } from '../../contracts/payment.js';

export abstract class BillingProcessor {
  /** Takes the order's total, or throws the problem `payment_declined`. */
  abstract charge(order: Order, payment: Payment): Promise<void>;
  /** Gives back what `charge` took. */
  abstract refund(order: Order): Promise<void>;
}
