import { Handles } from 'keelson';
import {
  CreateCustomer,
  defaultPageSize,
  DeleteCustomer,
  GetCustomer,
  ListCustomers,
  type Customer,
  type CustomerPage,
} from '../../contracts/customers.js';
import { readCursor, writeCursor } from './cursor.js';
import { CustomerStore } from './customer-store.js';

@Handles(CreateCustomer)
export class CreateCustomerHandler {
  constructor(private readonly customers: CustomerStore) {}

  handle(customer: CreateCustomer): Promise<Customer> {
    return this.customers.add(customer);
  }
}

@Handles(GetCustomer)
export class GetCustomerHandler {
  constructor(private readonly customers: CustomerStore) {}

  handle({ id }: GetCustomer): Promise<Customer> {
    return this.customers.get(id);
  }
}

@Handles(ListCustomers)
export class ListCustomersHandler {
  constructor(private readonly customers: CustomerStore) {}

  // An optional field may be null too, and an initialiser fills absence only.
  async handle({ limit, after, hasPhone }: ListCustomers): Promise<CustomerPage> {
    const { customers, last } = await this.customers.list({
      limit: limit ?? defaultPageSize,
      after: typeof after === 'string' ? readCursor(after) : 0,
      hasPhone: hasPhone ?? undefined,
    });
    return { customers, next: last === undefined ? null : writeCursor(last) };
  }
}

@Handles(DeleteCustomer)
export class DeleteCustomerHandler {
  constructor(private readonly customers: CustomerStore) {}

  handle({ id }: DeleteCustomer): Promise<void> {
    return this.customers.delete(id);
  }
}
