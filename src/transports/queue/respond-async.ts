import type { Reply } from '../../dispatch/call.js';
import { andThen } from '../../dispatch/in-turn.js';
import type { Wrapper } from '../../dispatch/layer.js';
import type { Exchange } from '../../dispatch/plugin.js';
import type { Backlog } from './backlog.js';
import type { JobMaker } from './job-maker.js';
import { prefersAsync } from './prefers-async.js';
import { pendingReply } from './read-outcome.js';

/** Queues an HTTP call that says `Prefer: respond-async`, in place of running it. */
export function respondAsync(backlog: Backlog, maker: JobMaker): Wrapper {
  async function accept({ name, input, context, endpoint }: Exchange): Promise<Reply> {
    const { id: requestId, version, caller, items } = context;
    const key = context.header('idempotency-key')?.replace(/^"(.*)"$/, '$1') || undefined;
    const job = maker.make({ requestId, message: name, version, input, caller, items, key });
    await backlog.add(job);
    const reply = pendingReply(job.id, `${endpoint}/jobs/${job.id}`);
    return { ...reply, headers: { ...reply.headers, 'Preference-Applied': 'respond-async', Vary: 'Prefer' } };
  }

  return (exchange, next) => {
    // JSON-RPC has no 202, a socket's headers are those of its handshake, and `send` promises the answer.
    if (exchange.context.transport !== 'http') return next();
    return prefersAsync(exchange.context.header('prefer')) ? accept(exchange) : andThen(next(), varying, undefined);
  };
}

/** RFC 7240 asks for this whether or not the request had a preference. */
function varying(_: undefined, reply: Reply): Reply {
  const Vary = reply.headers?.Vary === undefined ? 'Prefer' : `${reply.headers.Vary}, Prefer`;
  return { status: reply.status, body: reply.body, headers: { ...reply.headers, Vary } };
}
