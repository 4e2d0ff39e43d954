import { change, version } from 'keelson/contracts';
import { CreateCustomer, Customer, DeleteCustomer, ListCustomers } from '../contracts/customers.js';

export default version(
  '1.1.0',
  { released: '2025-04-01', deprecated: '2026-06-01', sunset: '2036-06-01', link: '/api/docs' },
  [
    change([CreateCustomer, Customer], 'A customer may have a phone number.').added('phone'),
    change(ListCustomers, 'Customers can be listed by whether they have a phone number.').added('hasPhone'),
    change(DeleteCustomer, 'A customer can be deleted.').introduced(),
  ],
);
