import type { Plugin } from 'keelson';
import { BillingProcessor } from './billing-processor.js';
import { LedgerBilling } from './ledger-billing.js';
import { Notifier } from './notifier.js';
import {
  GetOrderHandler,
  PlaceOrderHandler,
  PlaceOrderOnInvoiceHandler,
  RefundOrderHandler,
} from './order-handlers.js';
import { ReceiptNotifier } from './receipt-notifier.js';

export function orders(): Plugin {
  return {
    name: 'orders',
    register(host) {
      host.container.register(BillingProcessor, { use: LedgerBilling, lifetime: 'scoped' });
      host.container.register(Notifier, { use: ReceiptNotifier, lifetime: 'scoped' });
      host.handle(PlaceOrderHandler, PlaceOrderOnInvoiceHandler, GetOrderHandler, RefundOrderHandler);
    },
  };
}
