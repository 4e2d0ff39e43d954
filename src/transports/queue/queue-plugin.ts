import { perApi } from '../../dispatch/per-api.js';
import type { Plugin } from '../../dispatch/plugin.js';
import { redisSettings } from '../redis/redis-options.js';
import { JobMaker } from './job-maker.js';
import { LocalBacklog } from './local-backlog.js';
import { queueSettings, type QueueOptions } from './queue-options.js';
import { Queue } from './queue.js';
import { readOutcome } from './read-outcome.js';
import { RedisBacklog } from './redis-backlog.js';
import { respondAsync } from './respond-async.js';

/** Runs messages later, for `Prefer: respond-async` and `Queue.enqueue`. Without Redis they run at once. */
export function queue(options: QueueOptions = {}): Plugin {
  return perApi('queue', (host) => {
    const settings = queueSettings(options);
    const redis = redisSettings('queue', options);
    const maker = new JobMaker(host.logger);
    const backlog = redis === undefined ? new LocalBacklog(host) : new RedisBacklog(host, redis, settings);
    host.container.register(Queue, { value: new Queue(host, backlog, maker) });
    return {
      // Last, so that idempotency() sees a call before it is queued, wherever the two are listed.
      afterRegister() {
        if (!(backlog instanceof RedisBacklog)) return;
        host.advertise('respondAsync', true);
        host.wrap(respondAsync(backlog, maker));
        host.serve('jobs/{id}', (greeting, [id = '']) => readOutcome(host, backlog, settings.keepMs, greeting, id));
      },
      start: () => backlog.open(),
      afterStart: () => (settings.work ? backlog.work() : undefined),
      beforeStop: () => backlog.stopWorking(),
      stop: () => backlog.close(),
    };
  });
}
