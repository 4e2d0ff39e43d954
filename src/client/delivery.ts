import { Attempt } from './attempt.js';
import { Backoff, isPassing } from './backoff.js';
import type { Call, Draft } from './call.js';
import type { Settled } from './settled.js';
import { Deadline } from './deadline.js';
import type { DeprecationWatch } from './deprecation-watch.js';
import { exchangeFor, type Exchange, type Reply } from './http/exchange.js';
import { rpcRequest } from './http/json-rpc.js';
import { problemFrom } from './http/problem-from.js';
import { requestFor } from './http/request-for.js';
import type { KeyPromise, KeySupport } from './key-support.js';
import type { Negotiator } from './negotiator.js';
import { randomKey } from './random-key.js';
import type { CallSettings, Settings } from './settings.js';

/** What all calls of one client share. */
export interface Shared {
  readonly settings: Settings;
  readonly negotiator: Negotiator;
  readonly keys: KeySupport;
  readonly watch: DeprecationWatch;
}

/** How many servers of a mixed fleet may turn one call away before it is given up. */
const maxRefusals = 6;

/** One call or batch on its way: through versions until a server takes it, and through retries where they are safe. */
export class Delivery {
  readonly #deadline: Deadline;
  readonly #exchange: Exchange;
  readonly #backoff: Backoff;
  readonly #isBatch: boolean;
  /** The last version that has the message. A batch does not move down for one withdrawn call. */
  readonly #ceiling: string | undefined;
  readonly #writes: readonly Call[];
  #key: string | undefined;
  /** A write that may have taken effect. From then on only the very same request is a repeat of it. */
  #inDoubt: Attempt | undefined;

  constructor(
    private readonly shared: Shared,
    private readonly calls: readonly Call[],
    private readonly options: CallSettings,
  ) {
    this.#deadline = new Deadline(options.timeoutMs, options.signal);
    this.#exchange = exchangeFor(shared.settings, options, this.#deadline);
    this.#backoff = new Backoff(options.retries, this.#deadline);
    this.#isBatch = calls[0]?.position !== undefined;
    this.#ceiling = this.#isBatch ? undefined : calls[0]?.lastVersion;
    this.#writes = calls.filter((call) => !call.hasGetRoute && !shared.settings.reads.has(call.message));
    this.#key = options.idempotencyKey;
  }

  async run(): Promise<Settled<unknown>[]> {
    try {
      return (await this.#negotiate()).settle(this.#isBatch);
    } finally {
      this.#deadline.release();
    }
  }

  async #negotiate(): Promise<Attempt> {
    const { negotiator } = this.shared;
    const offers: string[][] = [];
    for (let version = negotiator.first(this.#ceiling); ;) {
      const attempt = await this.#sendIn(version);
      const { offered, refusal } = attempt;
      if (offered === undefined || refusal === undefined) return attempt;
      if (offers.push(offered) >= maxRefusals) throw refusal;
      version = negotiator.next(version, offers, refusal, this.#ceiling);
    }
  }

  async #sendIn(version: string): Promise<Attempt> {
    const drafts = this.calls.map((call) => call.draft(version, this.options.allowLoss));
    const mayRepeat = this.#writes.length === 0 || (await this.#takeKey(version));
    const attempt = await this.#repeat(() => this.#attempt(drafts, version, this.#isBatch), version, mayRepeat);
    if (this.#isBatch || !attempt.isUnrouted) return attempt;

    // An older server does not know a newer route. Every server has JSON-RPC, and says there which versions it has.
    const second = await this.#repeat(() => this.#attempt(drafts, version, true), version, mayRepeat);
    return second.isUnrouted ? attempt : second;
  }

  async #repeat(send: () => Promise<Attempt>, version: string, mayRepeat: boolean): Promise<Attempt> {
    for (let refusals = 0; ;) {
      const attempt = await send();
      if (this.#inDoubt !== undefined && (attempt.offered !== undefined || attempt.isUnrouted)) {
        // Under another version the key would be refused or, without a caller, run the write a second time.
        if (++refusals >= maxRefusals) return this.#inDoubt;
        continue;
      }
      if (!mayRepeat || !attempt.isPassing) return attempt;
      if (this.#writes.length > 0 && attempt.mayHaveRun) this.#inDoubt = attempt;
      if (!(await this.#backoff.wait(attempt.reply.headers))) return this.#inDoubt ?? attempt;
      if (this.#inDoubt === undefined) continue;
      // What is remembered may come from another tenant's call, or from before the restart that broke this one.
      if (!this.#honours(await this.shared.keys.refresh(() => this.#discover(version)))) return this.#inDoubt;
    }
  }

  async #attempt(drafts: readonly Draft[], version: string, isRpc: boolean): Promise<Attempt> {
    const { settings, watch } = this.shared;
    const [draft] = drafts;
    const request = isRpc || draft === undefined ? rpcRequest(drafts, settings.url) : requestFor(draft, settings);
    const attempt = new Attempt(await this.#exchange(request, version, this.#key), version, drafts, isRpc);
    attempt.requireVersion();
    watch(version, attempt.reply.headers);
    return attempt;
  }

  /** Whether a write may be repeated. It is asked beforehand, as the server that answers afterwards may be a new one. */
  async #takeKey(version: string): Promise<boolean> {
    if (this.options.retries === 0) return false;
    const { keys, negotiator } = this.shared;
    // In a mixed fleet, a newer server cannot vouch for the older one that may get this write.
    const suits = ({ versions }: KeyPromise): boolean => !negotiator.isOutgrownBy(versions, version, this.#ceiling);
    const promise = await keys.recall(() => this.#discover(version), this.#deadline, suits);
    if (!suits(promise) || !this.#honours(promise)) return false;
    this.#key ??= randomKey();
    return true;
  }

  #honours({ isHonoured, isHonouredForAnonymous }: KeyPromise): boolean {
    return this.#writes.some((call) => call.isAnonymous) ? isHonouredForAnonymous : isHonoured;
  }

  async #discover(version: string): Promise<Reply> {
    const backoff = new Backoff(this.options.retries, this.#deadline);
    for (;;) {
      const reply = await this.#exchange({ method: 'GET', url: this.shared.settings.url }, version);
      if (reply.status === 200 || !isPassing(problemFrom(reply)) || !(await backoff.wait(reply.headers))) return reply;
    }
  }
}
