import { createApi } from 'keelson';
import { idempotency, pins, store, usage } from 'keelson/store';
import versions from '../migrations/index.js';
import { audit } from './audit/audit.js';
import { customers } from './customers/customers.js';
import { docs } from './docs.js';
import { createLogger } from './logger.js';
import { merchants } from './merchants/merchants.js';
import { operations } from './operations.js';
import { orders } from './orders/orders.js';
import { PriceQuoteHandler } from './quotes/price-quote-handler.js';
import schemaMigrations from './schema/index.js';
import { settings } from './settings.js';
import { system } from './system/system.js';
import { translations } from './translations/translations.js';

export { example } from './example.js';

export default createApi({
  title: 'Shop',
  versions,
  docs,
  logger: createLogger(settings.logLevel),
  handlers: [PriceQuoteHandler],
  plugins: [
    merchants(settings),
    store({ url: settings.databaseUrl, schemaMigrations }),
    pins({ unnamed: 'latest' }),
    idempotency({ anonymous: false }), // Strangers can only ask for quotes, which are safe to repeat.
    usage(),
    ...operations(settings),
    audit(),
    customers(),
    orders(),
    system(),
  ],
  tenants: { globex: { plugins: [translations()] } },
});
