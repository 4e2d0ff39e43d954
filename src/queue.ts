export type { JobCounts } from './transports/queue/backlog.js';
export type { QueueOptions } from './transports/queue/queue-options.js';
export { queue } from './transports/queue/queue-plugin.js';
export { Queue, type EnqueueOptions } from './transports/queue/queue.js';
