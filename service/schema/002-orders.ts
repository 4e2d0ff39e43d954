import type { SchemaMigration } from 'keelson/store';

export default {
  name: 'orders, ledger and receipts',
  async up({ schema }) {
    await schema
      .createTable('orders')
      .addColumn('id', 'text', (column) => column.notNull().primaryKey())
      .addColumn('merchant', 'text', (column) => column.notNull())
      // No foreign key: the books keep an order after its customer is deleted.
      .addColumn('customer_id', 'text', (column) => column.notNull())
      .addColumn('status', 'text', (column) => column.notNull())
      .addColumn('currency', 'text', (column) => column.notNull())
      .addColumn('lines', 'text', (column) => column.notNull())
      .addColumn('total', 'bigint', (column) => column.notNull())
      .addColumn('deliver_at', 'text')
      .addColumn('placed_at', 'text', (column) => column.notNull())
      .execute();
    await schema
      .createTable('ledger')
      .addColumn('order_id', 'text', (column) => column.notNull().references('orders.id'))
      .addColumn('kind', 'text', (column) => column.notNull())
      .addColumn('method', 'text', (column) => column.notNull())
      .addColumn('amount', 'bigint', (column) => column.notNull())
      .addColumn('currency', 'text', (column) => column.notNull())
      .addColumn('booked_at', 'text', (column) => column.notNull())
      .addPrimaryKeyConstraint('ledger_key', ['order_id', 'kind'])
      .execute();
    await schema
      .createTable('receipts')
      .addColumn('order_id', 'text', (column) => column.notNull().primaryKey().references('orders.id'))
      .addColumn('email', 'text', (column) => column.notNull())
      .addColumn('issued_at', 'text', (column) => column.notNull())
      .execute();
  },
} satisfies SchemaMigration;
