import type { Generated } from 'kysely';
import type { Currency } from '../../contracts/currency.js';
import type { OrderStatus } from '../../contracts/orders.js';

/** The tables as the last schema migration leaves them. Instants are ISO 8601 text in UTC, and money is cents. */
export interface Tables {
  customers: {
    /** Counts up and is never used twice, so a page can start after a customer who has been deleted. */
    position: Generated<number>;
    id: string;
    merchant: string;
    given_name: string;
    family_name: string;
    email: string;
    phone: string | null;
    street: string;
    city: string;
    postal_code: string;
    country: string;
    created_at: string;
  };
  orders: {
    id: string;
    merchant: string;
    customer_id: string;
    status: OrderStatus;
    currency: Currency;
    /** JSON. An order's lines are only ever read whole, and never change. */
    lines: string;
    total: number;
    deliver_at: string | null;
    placed_at: string;
  };
  ledger: {
    order_id: string;
    kind: 'charge' | 'refund';
    method: string;
    amount: number;
    currency: Currency;
    booked_at: string;
  };
  receipts: { order_id: string; email: string; issued_at: string };
}
