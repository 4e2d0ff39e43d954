import { Injectable } from 'keelson';
import { Database } from 'keelson/store';
import type { Customer } from '../../contracts/customers.js';
import type { Order } from '../../contracts/orders.js';
import type { Tables } from '../schema/tables.js';
import type { Notifier } from './notifier.js';

/** Leaves a receipt for a mailer to send. Unlike an email, a row is taken back if the order fails. */
@Injectable()
export class ReceiptNotifier implements Notifier {
  constructor(private readonly database: Database<Tables>) {}

  async orderPaid({ id }: Order, { email }: Customer): Promise<void> {
    await this.database
      .insertInto('receipts')
      .values({ order_id: id, email, issued_at: new Date().toISOString() })
      .execute();
  }
}
