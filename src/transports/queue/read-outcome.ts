import type { Caller } from '../../container/request-context.js';
import type { Reply } from '../../dispatch/call.js';
import type { Greeting } from '../../dispatch/dispatcher.js';
import type { PluginHost, ServedReply } from '../../dispatch/plugin.js';
import { unavailable } from '../../dispatch/unavailable.js';
import { Problem } from '../../shapes/problem.js';
import { isValues } from '../../shapes/values.js';
import type { RedisBacklog } from './redis-backlog.js';
import { isStoredJob, isStoredOutcome, type StoredJob, type StoredOutcome } from './stored-job.js';

// Anything else could name one of BullMQ's own keys.
const jobId = /^job_[0-9a-f]{32}$/;

/** What a caller is told until its job has an outcome. */
export function pendingReply(id: string, url: string): Required<Reply> {
  const headers = { Location: url, 'Retry-After': '1', 'Job-Status': 'pending', 'Cache-Control': 'no-store' };
  return { status: 202, body: { id, url }, headers };
}

/** Answers a job's URL as the call itself would have been answered, in the job's version. */
export async function readOutcome(
  { dispatcher }: PluginHost,
  backlog: RedisBacklog,
  keepMs: number,
  greeting: Greeting,
  id: string,
): Promise<ServedReply> {
  const { caller } = await dispatcher.identify(greeting);
  const job = jobId.test(id) ? await backlog.find(id) : undefined;
  if (job === undefined) throw notFound();
  const { data, finishedOn, returnvalue, failedReason } = job;
  if (!isStoredJob(data)) throw isValues(data) && 'format' in data ? tooNew() : notFound();
  if (!mayRead(caller, data)) throw notFound();

  const { version } = data;
  if (!finishedOn) return { ...pendingReply(id, greeting.url?.split('?')[0] ?? id), version };
  if (Date.now() - finishedOn > keepMs) throw notFound();

  const isDone = isStoredOutcome(returnvalue);
  const outcome = isDone
    ? returnvalue
    : (lastFailure(failedReason) ?? dispatcher.refuse(lost(), data.requestId, version));
  const headers = {
    ...outcome.headers,
    ...(outcome.status >= 400 && { 'Content-Type': 'application/problem+json' }),
    'Job-Status': isDone ? 'done' : 'dead',
    'Cache-Control': 'no-store',
  };
  return { status: outcome.status, body: outcome.body, headers, version };
}

/** Strangers cannot be told apart, so an anonymous job belongs to whoever has its URL. */
function mayRead(reader: Caller | undefined, { caller }: StoredJob): boolean {
  return caller === undefined || (caller.id === reader?.id && caller.tenant === reader.tenant);
}

/** BullMQ gives its own reason, as plain text, for a job whose workers kept dying. */
function lastFailure(reason: string | undefined): StoredOutcome | undefined {
  try {
    const outcome: unknown = JSON.parse(reason ?? '');
    return isStoredOutcome(outcome) ? outcome : undefined;
  } catch {
    return undefined;
  }
}

function notFound(): Problem {
  const detail = 'You have no such job, or its outcome has expired. Send the credentials that queued it.';
  return new Problem({ status: 404, code: 'not_found', detail, headers: { 'Cache-Control': 'no-store' } });
}

function tooNew(): Problem {
  const detail = 'A newer release queued this job, and this instance cannot read it. Try again in a moment.';
  return unavailable(detail);
}

function lost(): Problem {
  const detail = "No worker could finish this job. Give the request's id to the server's operator.";
  return new Problem({ status: 500, code: 'internal_error', detail });
}
