export { Database } from './store/database.js';
export type { Dialect } from './store/engine.js';
export { idempotency, type IdempotencyOptions } from './store/idempotency/idempotency.js';
export { pins, type PinOptions } from './store/pins/pins.js';
export type { SchemaMigration } from './store/schema-migration.js';
export type { StoreOptions } from './store/store-options.js';
export { store } from './store/store-plugin.js';
export { Store } from './store/store.js';
export { usage, type UsageOptions } from './store/usage/usage.js';
