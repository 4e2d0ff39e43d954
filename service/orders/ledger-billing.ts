import { Injectable, Problem } from 'keelson';
import { Database } from 'keelson/store';
import type { Order } from '../../contracts/orders.js';
import type { Payment } from '../../contracts/payment.js';
import type { Tables } from '../schema/tables.js';
import type { BillingProcessor } from './billing-processor.js';

/** Books payments in the order's own transaction. No money moves, and a card's token is never stored. */
@Injectable()
export class LedgerBilling implements BillingProcessor {
  constructor(private readonly database: Database<Tables>) {}

  async charge({ id, total, currency }: Order, payment: Payment): Promise<void> {
    if (payment.method === 'card' && payment.token === 'declined') {
      const detail = 'The card was declined, and no order was placed. Use another card, or pay cash.';
      throw new Problem({ status: 402, code: 'payment_declined', detail });
    }
    await this.#book({ order_id: id, kind: 'charge', method: payment.method, amount: total, currency });
  }

  async refund({ id }: Order): Promise<void> {
    const charge = await this.database
      .selectFrom('ledger')
      .selectAll()
      .where('order_id', '=', id)
      .where('kind', '=', 'charge')
      .executeTakeFirstOrThrow();
    await this.#book({ ...charge, kind: 'refund', amount: -charge.amount });
  }

  async #book(entry: Omit<Tables['ledger'], 'booked_at'>): Promise<void> {
    await this.database
      .insertInto('ledger')
      .values({ ...entry, booked_at: new Date().toISOString() })
      .execute();
  }
}
