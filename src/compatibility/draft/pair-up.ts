import type { Ask } from './proposal.js';

export interface Candidate {
  /** Candidates are asked about from the highest down; none of 0 is. From 1 on the guess is yes. */
  readonly score: number;
  readonly question: string;
}

/** Settles which of the things that are gone became which of those that are new. */
export function pairUp<Old, New>(
  gone: readonly Old[],
  fresh: readonly New[],
  judge: (old: Old, now: New) => Candidate,
  ask: Ask,
): Map<Old, New> {
  const candidates = gone.flatMap((old) => fresh.map((now) => ({ old, now, ...judge(old, now) })));
  const pairs = new Map<Old, New>();
  for (const { old, now, score, question } of candidates.sort((one, other) => other.score - one.score)) {
    if (score <= 0 || pairs.has(old) || [...pairs.values()].includes(now)) continue;
    if (ask(question, score >= 1)) pairs.set(old, now);
  }
  return pairs;
}
