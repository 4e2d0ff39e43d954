import { Handles } from 'keelson';
import { GetOrder, PlaceOrder, RefundOrder, type Order } from '../../contracts/orders.js';
import { Checkout } from './checkout.js';
import { OrderStore } from './order-store.js';

@Handles(PlaceOrder)
export class PlaceOrderHandler {
  constructor(private readonly checkout: Checkout) {}

  handle(order: PlaceOrder): Promise<Order> {
    return this.checkout.pay(order);
  }
}

/** Before 2.0.0 an order was not billed as it was placed. This handler still gets the newest DTO. */
@Handles(PlaceOrder, { versions: '<2.0.0' })
export class PlaceOrderOnInvoiceHandler {
  constructor(private readonly checkout: Checkout) {}

  handle(order: PlaceOrder): Promise<Order> {
    return this.checkout.invoice(order);
  }
}

@Handles(GetOrder)
export class GetOrderHandler {
  constructor(private readonly orders: OrderStore) {}

  handle({ id }: GetOrder): Promise<Order> {
    return this.orders.get(id);
  }
}

@Handles(RefundOrder)
export class RefundOrderHandler {
  constructor(private readonly checkout: Checkout) {}

  handle({ id }: RefundOrder): Promise<Order> {
    return this.checkout.refund(id);
  }
}
