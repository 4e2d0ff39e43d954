import { isValues } from '../shapes/values.js';
import type { Deadline } from './deadline.js';
import type { Reply } from './http/exchange.js';

/** What a server's discovery says of `Idempotency-Key`. */
export interface KeyPromise {
  readonly isHonoured: boolean;
  /** Also on a call that may have no caller. */
  readonly isHonouredForAnonymous: boolean;
  /** The versions of the server that said so. */
  readonly versions: readonly string[];
}

/** Remembers discovery for a while, and lets concurrent calls share one request for it. */
export class KeySupport {
  #known: { readonly promise: KeyPromise; readonly at: number } | undefined;
  #pending: Promise<KeyPromise> | undefined;

  constructor(private readonly keepMs: number) {}

  /** What is remembered, if it is recent and `suits`; otherwise what `discover` finds. */
  async recall(
    discover: () => Promise<Reply>,
    deadline: Deadline,
    suits: (promise: KeyPromise) => boolean,
  ): Promise<KeyPromise> {
    const known = this.#known;
    if (known && performance.now() - known.at < this.keepMs && suits(known.promise)) return known.promise;
    while (this.#pending !== undefined) {
      // The call that is asking may be aborted, and then one of those that wait asks in its place.
      const shared = await deadline.race(this.#pending.catch(() => undefined));
      if (shared !== undefined) return shared;
    }
    return (this.#pending = this.refresh(discover).finally(() => (this.#pending = undefined)));
  }

  async refresh(discover: () => Promise<Reply>): Promise<KeyPromise> {
    const { status, json } = await discover();
    const body = status === 200 && isValues(json) ? json : {};
    const isHonoured = body.idempotency === true;
    const promise = {
      isHonoured,
      isHonouredForAnonymous: isHonoured && body.anonymousIdempotency !== false,
      versions: Array.isArray(body.versions) ? body.versions.filter(isValues).map((one) => String(one.version)) : [],
    };
    // A gateway that hides discovery will go on doing so; a failure or a refused token says nothing of the next time.
    if ([200, 403, 404, 405].includes(status)) this.#known = { promise, at: performance.now() };
    return promise;
  }
}
