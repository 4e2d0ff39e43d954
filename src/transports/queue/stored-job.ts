import type { Reply } from '../../dispatch/call.js';
import type { Caller } from '../../container/request-context.js';
import { isValues } from '../../shapes/values.js';
import type { Input } from '../../versions/edition.js';

/** Goes up whenever a worker of an earlier release would misread a job. Every earlier format must stay readable. */
export const jobFormat = 1;

/** A job as Redis holds it: plain JSON, with no headers and no URL. */
export interface StoredJob {
  readonly format: typeof jobFormat;
  /** Of the request that queued it, so that one id finds all its log lines. */
  readonly requestId: string;
  /** The message's name in `version`. */
  readonly message: string;
  readonly version: string;
  /** The payload as it was sent. */
  readonly input: Input;
  /** Absent for an anonymous call. */
  readonly caller?: Caller | undefined;
  readonly items: readonly (readonly [key: string, value: unknown])[];
}

/** What a job's caller would have been answered: the return value of a job that is done, or a dead one's reason. */
export type StoredOutcome = Reply;

export function isStoredJob(data: unknown): data is StoredJob {
  return (
    isValues(data) &&
    data.format === jobFormat &&
    [data.requestId, data.message, data.version].every((member) => typeof member === 'string') &&
    isValues(data.input) &&
    Array.isArray(data.items)
  );
}

export function isStoredOutcome(value: unknown): value is StoredOutcome {
  return isValues(value) && Number.isInteger(value.status);
}
