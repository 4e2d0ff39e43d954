import type { Customer } from '../../contracts/customers.js';
import type { Order } from '../../contracts/orders.js';

export abstract class Notifier {
  abstract orderPaid(order: Order, customer: Customer): Promise<void>;
}
