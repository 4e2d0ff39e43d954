import { Problem } from '../shapes/problem.js';
import { isPassing } from './backoff.js';
import type { Draft } from './call.js';
import type { Settled } from './settled.js';
import type { Reply } from './http/exchange.js';
import { rpcOutcomes } from './http/json-rpc.js';
import { offeredVersions } from './http/offered-versions.js';
import { problemFrom } from './http/problem-from.js';

/** What one request came to. */
export class Attempt {
  /** One for each call, or the reason why the request as a whole failed. */
  readonly #outcomes: Settled<unknown>[] | Problem;
  readonly #problems: readonly Problem[];
  /** The first refusal, if nothing succeeded. */
  readonly refusal: Problem | undefined;

  constructor(
    readonly reply: Reply,
    private readonly version: string,
    private readonly drafts: readonly Draft[],
    isRpc: boolean,
  ) {
    const outcomes = isRpc ? rpcOutcomes(reply, drafts.length) : plainOutcome(reply);
    const isWhole = outcomes instanceof Problem;
    this.#outcomes = outcomes;
    this.#problems = isWhole ? [outcomes] : outcomes.flatMap((one) => (one.status === 'rejected' ? one.reason : []));
    this.refusal = isWhole || this.#problems.length === drafts.length ? this.#problems[0] : undefined;
  }

  /** The server's versions, if it ran nothing because it lacks this one. */
  get offered(): string[] | undefined {
    return this.refusal && offeredVersions(this.reply, this.#problems, this.version);
  }

  /** The request reached no message, so nothing ran, and the version was never looked at. */
  get isUnrouted(): boolean {
    const { status, headers } = this.reply;
    return (status === 404 || status === 405) && !headers.has('api-version');
  }

  /** A batch that was run in part is only repeated to collect an answer that was not ready. */
  get isPassing(): boolean {
    if (this.refusal !== undefined && this.#problems.every(isPassing)) return true;
    return this.#problems.some(({ code }) => code === 'idempotency_in_progress');
  }

  /** Of passing failures, only a rate limit shows that nothing was done. */
  get mayHaveRun(): boolean {
    return this.#problems.some(({ status }) => status !== 429);
  }

  /** Throws if the request was read by another version's rules, which may have dropped or misread its fields. */
  requireVersion(): void {
    const { version, reply } = this;
    const served = reply.headers.get('api-version') ?? version;
    if (served.split(',').every((one) => one.trim() === version)) return;
    throw new Problem({
      status: 502,
      code: 'version_mismatch',
      detail:
        `${reply.target} named version ${version}, but was answered in ${served}, and may have taken effect as such. ` +
        'Check that proxies pass the version header on, and that "versionHeader" is one that the server reads.',
      extensions: { version, servedVersion: served },
      cause: { body: reply.json ?? reply.text },
    });
  }

  /** Each call's end in the newest version's terms. A batch that failed as a whole throws. */
  settle(isBatch: boolean): Settled<unknown>[] {
    const outcomes = this.#outcomes;
    if (outcomes instanceof Problem && isBatch) throw outcomes;
    const each = outcomes instanceof Problem ? [{ status: 'rejected', reason: outcomes } as const] : outcomes;
    return each.map((outcome, at) => this.drafts[at]?.settle(outcome) ?? outcome);
  }
}

function plainOutcome(reply: Reply): Settled<unknown>[] | Problem {
  const { status, json, text } = reply;
  if (reply.headers.get('job-status') === 'pending') {
    const detail = 'The call was queued, so this is its receipt and not its answer. Leave out the header "Prefer".';
    return new Problem({ status: 502, code: 'invalid_response', detail, cause: json });
  }
  // A login page or a site's index must not pass for the success of a message without an answer.
  const isSuccess = status >= 200 && status <= 299 && (json !== undefined || text === '');
  return isSuccess ? [{ status: 'fulfilled', value: json }] : problemFrom(reply);
}
