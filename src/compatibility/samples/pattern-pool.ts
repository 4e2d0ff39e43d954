import fc from 'fast-check';
import { parsePattern, type Pattern } from './parse-pattern.js';
import type { Pool } from './pool.js';

/** Picks a whole number below `count`. */
type Choose = (count: number, what: 'option' | 'character' | 'times') => number;

const mostSteps = 20_000;

/**
 * Strings that are likely to match. fast-check's `stringMatching` refuses lookaheads and the `i` flag, cannot be asked
 * for the shortest or the longest, and never returns for a class that holds no character.
 */
export function patternPool(expression: RegExp): Pool<string> {
  const pattern = parsePattern(expression);
  const nth = (at: number, times: 'few' | 'many'): string =>
    write(pattern, (count, what) => (what !== 'times' ? at % count : times === 'few' ? 0 : count - 1));
  const turns = Array.from({ length: Math.min(widthOf(pattern), 100) }, (_, at) => at);
  const last = write(pattern, (count) => count - 1);
  return {
    edges: [...turns.flatMap((at) => [nth(at, 'few'), nth(at, 'many')]), last],
    arbitrary: fc.noBias(fc.noShrink(fc.integer())).map((seed) => write(pattern, choicesFrom(seed))),
  };
}

/** One draw seeds all the choices of a string, as a draw for each character would be most of a run's time. */
function choicesFrom(seed: number): Choose {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}

/** How many turns it takes to use every alternative, and every member of a small class. */
function widthOf(pattern: Pattern): number {
  if (pattern.kind === 'characters') return pattern.among.length <= 12 ? pattern.among.length : 3;
  if (pattern.kind === 'group') return Math.max(pattern.options.length, ...pattern.options.flat().map(widthOf));
  return pattern.kind === 'reference' ? 1 : widthOf(pattern.item);
}

function write(whole: Pattern, choose: Choose): string {
  const captured = new Map<string, string>();
  let steps = 0;

  function text(pattern: Pattern, isLookahead: boolean): string {
    if (++steps > mostSteps) return '';
    switch (pattern.kind) {
      case 'characters':
        return pattern.among[choose(pattern.among.length, 'character')] ?? '';
      case 'reference':
        return captured.get(pattern.name) ?? '';
      case 'lookahead':
        return text(pattern.item, true);
      case 'repeat': {
        const spare = pattern.max === Infinity ? 6 : Math.min(pattern.max - pattern.min, 1000);
        const times = Math.min(pattern.min + (isLookahead ? 0 : choose(spare + 1, 'times')), mostSteps);
        return Array.from({ length: times }, () => text(pattern.item, isLookahead)).join('');
      }
      case 'group': {
        const written = sequence(pattern.options[choose(pattern.options.length, 'option')] ?? [], isLookahead);
        for (const name of pattern.names) captured.set(name, written);
        return written;
      }
    }
  }

  /** `(?=.*\d)` asks for a digit somewhere, so what such lookaheads want is written over the end of the rest. */
  function sequence(parts: readonly Pattern[], isLookahead: boolean): string {
    let [wanted, rest] = ['', ''];
    for (const part of parts) {
      const written = text(part, isLookahead);
      if (part.kind !== 'lookahead') rest += written;
      else if (written.length <= 3) wanted += written;
    }
    return rest.slice(0, Math.max(0, rest.length - wanted.length)) + wanted;
  }

  return text(whole, false);
}
