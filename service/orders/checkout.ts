import { Injectable } from 'keelson';
import type { Order, PlaceOrder } from '../../contracts/orders.js';
import { CustomerStore } from '../customers/customer-store.js';
import { BillingProcessor } from './billing-processor.js';
import { Notifier } from './notifier.js';
import { OrderStore } from './order-store.js';

/** Everything here runs in its message's one transaction, so a declined card leaves no order behind. */
@Injectable()
export class Checkout {
  constructor(
    private readonly billing: BillingProcessor,
    private readonly customers: CustomerStore,
    private readonly notifier: Notifier,
    private readonly orders: OrderStore,
  ) {}

  async pay(request: PlaceOrder): Promise<Order> {
    const customer = await this.customers.get(request.customerId);
    const order = await this.orders.add(request, 'paid');
    await this.billing.charge(order, request.payment);
    await this.notifier.orderPaid(order, customer);
    return order;
  }

  async invoice(request: PlaceOrder): Promise<Order> {
    await this.customers.get(request.customerId);
    return this.orders.add(request, 'pending');
  }

  /** An order that is already refunded or cancelled stays as it is, so a retry does no harm. */
  async refund(id: string): Promise<Order> {
    const order = await this.orders.get(id, { forUpdate: true });
    if (order.status === 'pending') return this.orders.setStatus(order, 'cancelled');
    if (order.status !== 'paid') return order;
    await this.billing.refund(order);
    return this.orders.setStatus(order, 'refunded');
  }
}
