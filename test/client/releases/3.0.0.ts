import { Address } from '../../../contracts/address.js';
import { CreateCustomer, DeleteCustomer, GetCustomer, ListCustomers } from '../../../contracts/customers.js';
import type { Line } from '../../../contracts/line.js';
import { GetOrder, PlaceOrder, RefundOrder, type Order, type OrderStatus } from '../../../contracts/orders.js';
import { PriceQuote } from '../../../contracts/quotes.js';
import versions from '../../../migrations/index.js';
import { handler } from '../handler.js';
import { customerHandlers } from './customer-handlers.js';
import { now, requireDeliverable, Table, type Release } from './release.js';

const totalOf = (lines: Line[]) => lines.reduce((sum, { unitPrice, quantity }) => sum + unitPrice * quantity, 0);

const release: Release = {
  versions,
  messages: {
    CreateCustomer,
    GetCustomer,
    ListCustomers,
    DeleteCustomer,
    PriceQuote,
    PlaceOrder,
    GetOrder,
    RefundOrder,
  },
  Address,
  handlers() {
    const orders = new Table<Order>();
    const place = (status: OrderStatus) => (order: PlaceOrder) =>
      orders.add({ deliverAt: null, ...order, status, total: totalOf(order.lines), placedAt: now });
    return [
      ...customerHandlers(release.messages),
      handler(PlaceOrder, place('paid')),
      handler(PlaceOrder, place('pending'), '<2.0.0'),
      handler(GetOrder, ({ id }) => orders.find(id)),
      handler(RefundOrder, ({ id }) => Object.assign(orders.find(id), { status: 'refunded' })),
      handler(PriceQuote, (quote) => {
        requireDeliverable(quote.shipTo.postalCode, '/shipTo/postalCode');
        const lines = quote.lines.map((line) => ({ ...line, amount: totalOf([line]) }));
        return { ...quote, lines, total: totalOf(quote.lines) };
      }),
    ];
  },
};

export default release;
