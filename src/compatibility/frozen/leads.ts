import { entryOf } from '../../shapes/entry-of.js';
import type { FrozenCondition, FrozenVersion } from './frozen-version.js';

const literal = /(["'`])([^"'`\\\n]{0,40})\1|(?<![\w$.])\d[\d_]*(?:\.\d+)?(?:e\d+)?/g;
const mostLiterals = 12;

/** Values on which a field's conditions and validators are likely to turn. They only choose what is tried. */
export class Leads {
  readonly #frozen = new Map<string, Set<unknown>>();

  /** What was tried for a release is tried again, though the function may no longer spell it out. */
  constructor(released: readonly FrozenVersion[] = []) {
    for (const { fields } of released.flatMap(({ models }) => models)) {
      for (const { name, condition, rules = [] } of fields) {
        if (condition) this.#learn(name, condition);
        for (const { verdicts } of rules) if (verdicts) this.#learn(name, verdicts);
      }
    }
  }

  /** The texts and numbers that these functions of the named field spell out, each number with its neighbours. */
  of(name: string, functions: readonly unknown[]): unknown[] {
    const spelt = [...functions.map(String).join('\n').matchAll(literal)]
      .slice(0, mostLiterals)
      .flatMap(([digits, , text]): unknown[] =>
        text === undefined ? [-1, 0, 1].map((by) => Number(digits.replaceAll('_', '')) + by) : [text],
      );
    return [...spelt, ...(this.#frozen.get(name) ?? [])];
  }

  #learn(name: string, { holds, fails }: FrozenCondition): void {
    const known = entryOf(this.#frozen, name, () => new Set());
    for (const label of [...holds, ...fails]) known.add(valueIn(label));
  }
}

function valueIn(label: string): unknown {
  try {
    return JSON.parse(label.slice(label.indexOf('=') + 1));
  } catch {
    // A case such as `note absent` has no value.
    return undefined;
  }
}
