import type { Plugin } from 'keelson';
import {
  CreateCustomerHandler,
  DeleteCustomerHandler,
  GetCustomerHandler,
  ListCustomersHandler,
} from './customer-handlers.js';

export function customers(): Plugin {
  return {
    name: 'customers',
    register(host) {
      host.handle(CreateCustomerHandler, GetCustomerHandler, ListCustomersHandler, DeleteCustomerHandler);
    },
  };
}
