import { describeApi } from '../../dispatch/api-description.js';
import { findBranded } from '../../dispatch/find-branded.js';
import type { Api } from '../../index.js';
import { ProjectError } from '../../shapes/project-error.js';
import { queueBrand } from '../../transports/queue/queue-brand.js';
import type { Queue } from '../../transports/queue/queue.js';

/** Runs the api's jobs, with all its plugins but no HTTP, until `stopped`. */
export async function runWorker(api: Api, file: string, stopped: Promise<void>): Promise<void> {
  const queue = findBranded<Queue>(describeApi(api).container, queueBrand);
  if (queue === undefined) {
    throw new ProjectError([`${file} has no queue to work on.\n  Add queue() from "keelson/queue" to its plugins.`]);
  }
  if (!queue.backlog.isShared) {
    throw new ProjectError(['A worker takes its jobs from Redis.\n  Set REDIS_URL, such as redis://127.0.0.1:6379.']);
  }
  try {
    if (await Promise.race([queue.work().then(() => true), stopped])) console.log('Waiting for jobs.');
    await stopped;
  } finally {
    await api.close();
  }
}
