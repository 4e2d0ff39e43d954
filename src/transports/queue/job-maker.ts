import { randomBytes } from 'node:crypto';
import type { Caller } from '../../container/request-context.js';
import { digest } from '../../dispatch/digest.js';
import type { Logger } from '../../dispatch/logger.js';
import { jobFormat, type StoredJob } from './stored-job.js';

const maxWarnings = 100;

export interface JobOrder extends Pick<StoredJob, 'requestId' | 'message' | 'version' | 'input'> {
  readonly caller: Caller | undefined;
  readonly items: Iterable<readonly [unknown, unknown]>;
  /** With a key, the same order gives the same id, and Redis keeps one job for an id. */
  readonly key: string | undefined;
}

export interface NewJob {
  readonly id: string;
  readonly data: StoredJob;
}

/** Decides what of a call goes into its job, and under which id. */
export class JobMaker {
  readonly #warned = new Set<string>();

  constructor(private readonly logger: Logger) {}

  make({ requestId, message, version, input, key, ...order }: JobOrder): NewJob {
    // An authenticator's caller may have more members, such as its token.
    const caller = order.caller && { id: order.caller.id, tenant: order.caller.tenant };
    const secret = key === undefined ? randomBytes(16).toString('hex') : digest([key, caller, message, version, input]);
    const data = { requestId, message, version, input, caller, items: this.#storable(order.items) };
    return { id: `job_${secret.slice(0, 32)}`, data: { format: jobFormat, ...data } };
  }

  /** An item is stored as it is or not at all: a date must not come back as a string. */
  #storable(items: JobOrder['items']): [string, unknown][] {
    const stored: [string, unknown][] = [];
    for (const [key, value] of items) {
      if (typeof key !== 'string' || value === undefined) continue;
      if (isJson(value, [])) stored.push([key, structuredClone(value)]);
      else if (!this.#warned.has(key) && this.#warned.size < maxWarnings) {
        this.#warned.add(key);
        const remedy = 'Make it plain JSON data, or give it a symbol as its key to leave it out on purpose.';
        this.logger.warn({ item: key }, `An item is left out of jobs, as it would not come back the same. ${remedy}`);
      }
    }
    return stored;
  }
}

function isJson(value: unknown, enclosing: readonly object[]): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean';
  if (value === null) return true;
  if (enclosing.includes(value)) return false;
  const within = [...enclosing, value];
  if (Array.isArray(value)) return Array.from(value).every((item) => isJson(item, within));
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) return false;
  return Object.values(value).every((member) => member === undefined || isJson(member, within));
}
