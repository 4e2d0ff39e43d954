import type { Side } from '../../shapes/shape.js';
import type { Omission } from '../samples/omissions-of.js';

/** A message, and those of its versions that something concerns. */
export interface Affected {
  readonly message: string;
  readonly versions: readonly string[];
}

/** One way in which a valid payload does not survive conversion. */
export interface VerifyFailure {
  /** The change at fault as its author wrote it, or `null` if no one change is. */
  readonly change: string | null;
  readonly side: Side;
  /** The message and the caller's version that `payload` shows the fault in. */
  readonly message: string;
  readonly version: string;
  /** The smallest payload found: a request as that version sends it, or a response as the handler gives it. */
  readonly payload: unknown;
  /** What it became. Left out if the conversion itself failed. */
  readonly converted?: unknown;
  /** The faulty place in `converted`, or else in `payload`. */
  readonly pointer: string;
  /** The name of the rule that is broken, or `conversion_failed`. */
  readonly code: string;
  readonly detail: string;
  /** Everywhere that the fault was met. */
  readonly affected: readonly Affected[];
}

/** What `verify` found. It is plain JSON data. */
export interface VerifyReport {
  /** Whether there are no failures. Omissions do not count against it. */
  readonly ok: boolean;
  readonly seed: number;
  readonly runs: number;
  /** How many payloads were converted and judged. */
  readonly payloads: number;
  readonly failures: readonly VerifyFailure[];
  /** The changes whose `tightened` or `loosened` excused a broken rule. */
  readonly excused: readonly string[];
  /** What was not verified, and why. */
  readonly omissions: readonly (Omission & { readonly affected: readonly Affected[] })[];
}
