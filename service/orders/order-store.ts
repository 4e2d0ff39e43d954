import { randomUUID } from 'node:crypto';
import { Injectable } from 'keelson';
import { Database } from 'keelson/store';
import type { Selectable } from 'kysely';
import type { Line } from '../../contracts/line.js';
import type { Order, OrderStatus, PlaceOrder } from '../../contracts/orders.js';
import { MerchantToken } from '../merchants/merchant-token.js';
import { notFound } from '../not-found.js';
import { totalOf } from '../quotes/pricing.js';
import type { Tables } from '../schema/tables.js';

/** The calling merchant's orders. */
@Injectable()
export class OrderStore {
  constructor(
    private readonly database: Database<Tables>,
    private readonly token: MerchantToken,
  ) {}

  async add({ customerId, currency, lines, deliverAt }: PlaceOrder, status: OrderStatus): Promise<Order> {
    const row = {
      id: `ord_${randomUUID()}`,
      merchant: this.token.merchant,
      customer_id: customerId,
      status,
      currency,
      lines: JSON.stringify(lines),
      total: totalOf(lines),
      deliver_at: deliverAt?.toISOString() ?? null,
      placed_at: new Date().toISOString(),
    };
    await this.database.insertInto('orders').values(row).execute();
    return toOrder(row);
  }

  /** With `forUpdate`, no other message can change the order until this one ends. */
  async get(id: string, { forUpdate = false } = {}): Promise<Order> {
    const row = await this.database
      .selectFrom('orders')
      .selectAll()
      .where('merchant', '=', this.token.merchant)
      .where('id', '=', id)
      .$if(forUpdate, (query) => query.forUpdate())
      .executeTakeFirst();
    if (row === undefined) throw notFound('order');
    return toOrder(row);
  }

  async setStatus(order: Order, status: OrderStatus): Promise<Order> {
    await this.database
      .updateTable('orders')
      .set({ status })
      .where('merchant', '=', this.token.merchant)
      .where('id', '=', order.id)
      .execute();
    return { ...order, status };
  }
}

function toOrder(row: Selectable<Tables['orders']>): Order {
  return {
    id: row.id,
    customerId: row.customer_id,
    status: row.status,
    currency: row.currency,
    lines: JSON.parse(row.lines) as Line[], // Only `add` writes this column.
    total: row.total,
    deliverAt: row.deliver_at === null ? null : new Date(row.deliver_at),
    placedAt: new Date(row.placed_at),
  };
}
