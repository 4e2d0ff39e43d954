import { entryOf } from '../../shapes/entry-of.js';
import { describeStep, type Step } from '../../versions/step.js';
import type { Omission } from '../samples/omissions-of.js';
import type { Use } from './passages-of.js';
import type { Affected, VerifyFailure, VerifyReport } from './report.js';

interface Met<What> {
  readonly what: What;
  readonly uses: Set<Use>;
}

/** What a run has met so far. One fault in a shared model is one finding, however many messages hold the model. */
export class Findings {
  readonly #failures = new Map<string, Met<Omit<VerifyFailure, 'affected'>>>();
  readonly #omissions = new Map<string, Met<Omission>>();
  readonly #excused = new Set<Step>();

  /** `versions` are oldest first. */
  constructor(private readonly versions: readonly string[]) {}

  /** `describe` shrinks the payload, so it is only called for a fault that is new. */
  fail(key: string, uses: readonly Use[], describe: () => Omit<VerifyFailure, 'affected'>): void {
    const met = entryOf(this.#failures, key, () => ({ what: describe(), uses: new Set<Use>() }));
    for (const use of uses) met.uses.add(use);
  }

  omit(what: Omission, uses: readonly Use[]): void {
    const met = entryOf(this.#omissions, JSON.stringify(what), () => ({ what, uses: new Set<Use>() }));
    for (const use of uses) met.uses.add(use);
  }

  excuse(step: Step): void {
    this.#excused.add(step);
  }

  list(): Pick<VerifyReport, 'failures' | 'excused' | 'omissions'> {
    return {
      failures: [...this.#failures.values()].map(({ what, uses }) => ({ ...what, affected: this.#affected(uses) })),
      excused: [...this.#excused].sort((one, other) => one.index - other.index).map(describeStep),
      omissions: [...this.#omissions.values()].map(({ what, uses }) => ({ ...what, affected: this.#affected(uses) })),
    };
  }

  #affected(uses: ReadonlySet<Use>): Affected[] {
    const byMessage = new Map<string, Set<string>>();
    for (const { message, version } of uses) entryOf(byMessage, message, () => new Set<string>()).add(version);
    return [...byMessage].map(([message, met]) => ({ message, versions: this.versions.filter((one) => met.has(one)) }));
  }
}
