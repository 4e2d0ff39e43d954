import { createContext, Script, type Context } from 'node:vm';

const timeoutMs = 250;

/** Runs a document's regular expressions under a time limit, since one may backtrack without end. */
export class PatternMatcher {
  private readonly script = new Script('expression.test(text)');
  private context: Context | undefined;
  private readonly answers = new Map<string, boolean>();
  private readonly unusable = new Set<string>();

  /** `undefined` if the pattern is invalid or too slow. */
  matches(pattern: string, text: string): boolean | undefined {
    const key = JSON.stringify([pattern, text]);
    if (this.answers.has(key) || this.unusable.has(pattern)) return this.answers.get(key);
    try {
      this.context = Object.assign(this.context ?? createContext(), { expression: compile(pattern), text });
      this.answers.set(key, this.script.runInContext(this.context, { timeout: timeoutMs }) === true);
    } catch {
      this.unusable.add(pattern);
    }
    return this.answers.get(key);
  }
}

function compile(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    // Escapes such as `\_` are common in documents, and valid only outside Unicode mode.
    return new RegExp(pattern);
  }
}
