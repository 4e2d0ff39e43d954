import { Problem, type MessageClass, type Version } from 'keelson';
import type { Class } from '../../../src/shapes/class.js';

/** The shop as it stood when one version was its newest. */
export interface Release {
  readonly versions: readonly Version[];
  readonly messages: Record<
    'CreateCustomer' | 'GetCustomer' | 'ListCustomers' | 'PriceQuote' | 'PlaceOrder' | 'GetOrder',
    MessageClass
  > &
    Partial<Record<'DeleteCustomer' | 'RefundOrder', MessageClass>>;
  readonly Address: Class;
  /** With an empty store of their own. */
  handlers(): never[];
}

export const now = new Date('2026-04-05T06:07:08.009Z');

export class Table<Row extends { id: string }> extends Map<string, Row> {
  add(row: Omit<Row, 'id'>): Row {
    // An id that has to be escaped in a path.
    const stored = { ...row, id: `é/${this.size + 1}?` } as Row;
    this.set(stored.id, stored);
    return stored;
  }

  find(id: string): Row {
    const row = this.get(id);
    if (row === undefined) throw new Problem({ status: 404, code: 'not_found' });
    return row;
  }
}

export function requireDeliverable(code: string, pointer: string): void {
  if (code === '00000') throw new Problem({ status: 422, code: 'undeliverable', errors: [{ pointer }] });
}
