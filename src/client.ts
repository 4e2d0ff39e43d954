import 'reflect-metadata';

export { createClient } from './client/create-client.js';
export type { Client } from './client/client.js';
export type { Settled } from './client/settled.js';
export type { CallOptions, ClientOptions, Deprecation } from './client/client-options.js';
export { Problem } from './shapes/problem.js';
