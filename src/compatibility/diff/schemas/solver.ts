import { checkSchema } from './check-schema.js';
import type { Finding } from './finding.js';
import type { Inquiry, Link, Medium, Question } from './inquiry.js';
import { PatternMatcher } from './pattern-matcher.js';
import { Sameness } from './sameness.js';
import { withoutWrappers, type Parts, type Schema } from './schema.js';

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
  /** The last walk of `collect` that came here. Every operation walks the graph, and a mark is cheaper than a set. */
  walk: symbol | undefined;
}

interface Visit {
  readonly answer: Answer;
  readonly link: Link;
  readonly parent?: Visit;
}

// The work allowed grows with the documents, so only an explosion of combinations exhausts it.
const steps = { base: 100_000, perSchema: 50 };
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
    let taken = 0;
    for (const answer of this.pending) {
      this.pending.delete(answer);
      const fitted = answer.fits;
      if (++taken <= steps.base + steps.perSchema * this.ids.size) this.check(answer);
      else if (fitted) Object.assign(answer, { fits: false, findings: [{ says: [tooIntricate, tooIntricate] }] });
      if (fitted && !answer.fits) for (const dependent of answer.dependents) this.pending.add(dependent);
    }
    return collect(root);
  }

  private answerTo({ narrow, wide, lenient }: Question): Answer {
    // All references to a model ask one question. Beside a choice, a wrapper may be the branch that was taken.
    const own = narrow.some((part) => part.choice) ? narrow : withoutWrappers(narrow);
    const question = { narrow: own, wide: withoutWrappers(wide), lenient };
    const key = `${this.keyOf(question.narrow)}${question.lenient ? '~' : '<'}${this.keyOf(question.wide)}`;
    let answer = this.answers.get(key);
    if (!answer) {
      answer = { question, dependents: new Set(), fits: true, findings: [], links: [], walk: undefined };
      this.answers.set(key, answer);
      if (!this.isUnchanged(question)) this.pending.add(answer);
    }
    return answer;
  }

  private isUnchanged({ narrow, wide }: Question): boolean {
    const own = withoutWrappers(narrow);
    return own.length === wide.length && own.every((part, at) => this.sameness.holds(part, wide[at] ?? {}));
  }

  private keyOf(parts: Parts): string {
    for (const part of parts) if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
    const ids = parts.map((part) => this.ids.get(part));
    return ids.sort().join();
  }

  private check(answer: Answer): void {
    const consult = (question: Question): Answer => {
      const other = this.answerTo(question);
      if (other.fits) other.dependents.add(answer);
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
  const walk = Symbol();
  const visits: Visit[] = [{ answer: root, link: {} }];
  const found: PlacedFinding[] = [];
  root.walk = walk;
  for (const visit of visits) {
    for (const finding of visit.answer.findings) found.push(place(finding, visit));
    for (const [answer, link] of visit.answer.links) {
      if (answer.walk === walk || answer.findings.length + answer.links.length === 0) continue;
      answer.walk = walk;
      visits.push({ answer, link, parent: visit });
    }
  }
  return found;
}

function place(finding: Finding, last: Visit): PlacedFinding {
  let field = finding.step ?? '';
  let under: string | undefined;
  for (let visit: Visit | undefined = last; visit; visit = visit.parent) {
    field = (visit.link.step ?? '') + field;
    under ??= visit.link.under;
  }
  return { ...finding, field: field.replace(/^\./, ''), under };
}
