import type { Outcome } from '../../dispatch/call.js';
import type { PluginHost } from '../../dispatch/plugin.js';
import { isStoredJob } from './stored-job.js';

/** What a worker would need to run a job, and a newer one may have. */
export type Lack = 'format' | 'version' | 'message';

/** Takes a job through the pipeline, in the version and as the caller that it was accepted for. */
export async function runJob(host: PluginHost, id: string, data: unknown): Promise<Outcome | Lack> {
  if (!isStoredJob(data)) return 'format';
  const { requestId, message, version, caller, items } = data;
  if (!host.versions.some((known) => known.version === version)) return 'version';

  let wasAdmitted = false;
  const outcome = await host.dispatcher.run({
    transport: 'queue',
    id: requestId,
    target: message,
    versions: [version],
    items,
    trusted: { caller, version },
    // With idempotency(), a job that is delivered twice takes effect once.
    header: (name) => (name === 'idempotency-key' ? id : undefined),
    input() {
      wasAdmitted = true;
      return data.input;
    },
  });
  if (!wasAdmitted && outcome.status === 401 && caller === undefined) {
    // Nobody is likely to read this outcome, and the mistake is the author's.
    host.logger.error(
      { requestId, message },
      'A job needs a caller and has none. Give enqueue() the context or a caller.',
    );
  }
  // A handler's nested call can fail with the same code, and that is the job's own outcome.
  return !wasAdmitted && outcome.problem?.code === 'unknown_message' ? 'message' : outcome;
}
