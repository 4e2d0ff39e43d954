import { checkSchema } from './check-schema.js';
import type { Finding } from './finding.js';
import type { Inquiry, Link, Medium, Question } from './inquiry.js';
import { PatternMatcher } from './pattern-matcher.js';
import { Sameness } from './sameness.js';
import type { Parts, Schema } from './schema.js';

/** A finding, and where it lies below the schema that was asked about. */
export interface PlacedFinding extends Finding {
  readonly field: string;
  readonly under: string | undefined;
}

interface Answer {
  readonly question: Question;
  readonly dependents: Set<Answer>;
  fits: boolean;
  findings: Finding[];
  links: [Answer, Link][];
}

const maxSteps = 200_000;
const tooIntricate = 'The schema changed, and has too many combinations of branches to be judged.';

/**
 * Answers whether one schema's values are all another's. Every question is taken to hold until it is refuted, and
 * those that relied on it are then checked again. So recursion needs no stack, and a shared model is judged once.
 */
export class Solver {
  private readonly answers = new Map<string, Answer>();
  private readonly pending = new Set<Answer>();
  private readonly ids = new Map<Schema, number>();
  private readonly interned = new Map<string, Schema>();
  private readonly sameness = new Sameness();
  private readonly patterns = new PatternMatcher();

  constructor(private readonly medium: Medium) {}

  /** The findings; a model that occurs more than once has its findings at its shallowest place. */
  solve(question: Question): PlacedFinding[] {
    const root = this.answerTo(question);
    let steps = 0;
    for (const answer of this.pending) {
      this.pending.delete(answer);
      const fitted = answer.fits;
      if (++steps <= maxSteps) this.check(answer);
      else if (fitted) Object.assign(answer, { fits: false, findings: [{ says: [tooIntricate, tooIntricate] }] });
      if (fitted && !answer.fits) for (const dependent of answer.dependents) this.pending.add(dependent);
    }
    return collect(root);
  }

  private answerTo(question: Question): Answer {
    const key = `${this.keyOf(question.narrow)}${question.lenient ? '~' : '<'}${this.keyOf(question.wide)}`;
    let answer = this.answers.get(key);
    if (!answer) {
      answer = { question, dependents: new Set(), fits: true, findings: [], links: [] };
      this.answers.set(key, answer);
      if (!this.isUnchanged(question)) this.pending.add(answer);
    }
    return answer;
  }

  private isUnchanged({ narrow, wide }: Question): boolean {
    return narrow.length === wide.length && narrow.every((part, at) => this.sameness.holds(part, wide[at] ?? {}));
  }

  private keyOf(parts: Parts): string {
    for (const part of parts) if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
    const ids = parts.map((part) => this.ids.get(part));
    return ids.sort().join();
  }

  private check(answer: Answer): void {
    const consult = (question: Question): Answer => {
      const other = this.answerTo(question);
      other.dependents.add(answer);
      return other;
    };
    const inquiry: Inquiry = {
      ...answer.question,
      medium: this.medium,
      report: (finding) => answer.findings.push(finding),
      require: (question, link = {}) => answer.links.push([consult(question), link]),
      fits: (question) => consult(question).fits,
      same: (left, right) => this.sameness.holds(left, right),
      intern: (schema, key) => {
        if (!this.interned.has(key)) this.interned.set(key, schema);
        return this.interned.get(key) ?? schema;
      },
      matches: (pattern, text) => this.patterns.matches(pattern, text),
      holds: () => answer.findings.every(({ harmless }) => harmless) && answer.links.every(([{ fits }]) => fits),
      acquit: () => Object.assign(answer, { findings: [], links: [] }),
    };
    const { fits, findings, links } = answer;
    inquiry.acquit();
    checkSchema(inquiry);
    answer.fits &&= inquiry.holds();
    // A refuted answer stays refuted, so it must keep its reasons.
    if (!fits && inquiry.holds()) Object.assign(answer, { findings, links });
  }
}

function collect(root: Answer): PlacedFinding[] {
  const places = new Map<Answer, { field: string; under: string | undefined }>([
    [root, { field: '', under: undefined }],
  ]);
  const found: PlacedFinding[] = [];
  for (const [answer, { field, under }] of places) {
    for (const finding of answer.findings) {
      found.push({ ...finding, field: `${field}${finding.step ?? ''}`.replace(/^\./, ''), under });
    }
    for (const [next, link] of answer.links) {
      if (!places.has(next)) places.set(next, { field: field + (link.step ?? ''), under: link.under ?? under });
    }
  }
  return found;
}
