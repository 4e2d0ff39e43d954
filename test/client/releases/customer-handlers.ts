import { handler } from '../handler.js';
import { now, Table, type Release } from './release.js';

/** The customers' handlers have read the same since 1.1.0, whatever the classes hold. */
export function customerHandlers(messages: Release['messages']): never[] {
  const customers = new Table<{ id: string; phone: string | null; createdAt: Date }>();
  const idOf = (request: object) => (request as { id: string }).id;
  return [
    handler(messages.CreateCustomer, (customer) => customers.add({ phone: null, ...customer, createdAt: now })),
    handler(messages.GetCustomer, (request) => customers.find(idOf(request))),
    handler(messages.DeleteCustomer!, (request) => void customers.delete(idOf(request))),
    handler(messages.ListCustomers, (request) => {
      const { limit, hasPhone } = request as { limit: number | null; hasPhone?: boolean | null };
      const listed = [...customers.values()].filter(({ phone }) => hasPhone !== (phone === null));
      return { customers: listed.slice(0, limit ?? 20), next: null };
    }),
  ];
}
