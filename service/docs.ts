import type { DocsOptions } from 'keelson';
import { CreateCustomer, GetCustomer, ListCustomers } from '../contracts/customers.js';
import { PlaceOrder } from '../contracts/orders.js';
import { PriceQuote } from '../contracts/quotes.js';

export const docs: DocsOptions = {
  description: 'Customers, quotes and orders for merchants. Each version answers as it did on the day of its release.',
  license: { name: 'MIT', url: 'https://opensource.org/license/mit' },
  groups: {
    Customers: 'The people whom a merchant sells to.',
    Orders: 'From a quote to a refund.',
    System: 'What serves the caller.',
    Localizations: "The storefront's texts.",
  },
  order: [CreateCustomer, GetCustomer, ListCustomers, PriceQuote, PlaceOrder],
};
