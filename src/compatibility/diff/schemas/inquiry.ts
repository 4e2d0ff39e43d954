import type { Finding } from './finding.js';
import type { Parts, Schema } from './schema.js';

/** How the values under comparison travel. */
export interface Medium {
  /** The mark of properties that are left out in this direction. */
  readonly unsent: 'readOnly' | 'writeOnly';
  /** As `text`, in a URL, header or form, the number 1 and the string "1" are one value. */
  readonly syntax: 'json' | 'text' | 'xml';
}

/** Is every value of `narrow` a value of `wide`? */
export interface Question {
  readonly narrow: Parts;
  readonly wide: Parts;
  /** Whether the sender is taken not to use the name of a property that only `wide` declares. */
  readonly lenient?: boolean;
}

/** How a question that another depends on is shown in the other's report. */
export interface Link {
  readonly step?: string;
  /** The keyword under which it is asked, where the field alone would not say. */
  readonly under?: string;
}

/** A question being answered: what the checks of each keyword read, and where they report. */
export interface Inquiry extends Question {
  readonly medium: Medium;
  report(finding: Finding): void;
  /** Makes the answer depend on another question, whose findings are then reported too. */
  require(question: Question, link?: Link): void;
  /**
   * The answer so far to another question. It starts as true, and the checks run again if it turns false,
   * so a true may only ever count in favour of this question.
   */
  fits(question: Question): boolean;
  same(left: object, right: object): boolean;
  /** One instance for each key, so that a question about a schema made by a check is recognised when it recurs. */
  intern(schema: Schema, key: string): Schema;
  /** Whether a regular expression matches; `undefined` if it is invalid or too slow. */
  matches(pattern: string, text: string): boolean | undefined;
  /** Whether all that was reported and required so far holds. */
  holds(): boolean;
  /** Forgets it all, because the answer is yes for another reason. */
  acquit(): void;
}
