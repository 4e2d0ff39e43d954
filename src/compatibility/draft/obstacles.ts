import { entryOf } from '../../shapes/entry-of.js';
import type { Finding } from '../check/finding.js';

/** The differences that no new version can undo. One that several versions share is kept once. */
export class Obstacles {
  readonly #found = new Map<
    string,
    { finding: Omit<Finding, 'versions' | 'messages'>; versions: Set<string>; messages: Set<string> }
  >();

  /** Add the newest version first: its remedy is the one that is kept. */
  add(version: string, messages: readonly string[], finding: Omit<Finding, 'versions' | 'messages'>): void {
    const subject = finding.kind === 'message' ? messages : [finding.model, finding.field];
    const key = JSON.stringify([subject, finding.text]);
    const entry = entryOf(this.#found, key, () => ({
      finding,
      versions: new Set<string>(),
      messages: new Set<string>(),
    }));
    entry.versions.add(version);
    for (const message of messages) entry.messages.add(message);
  }

  get findings(): Finding[] {
    return [...this.#found.values()].map(({ finding, versions, messages }) => ({
      ...finding,
      versions: [...versions].reverse(),
      messages: [...messages].sort(),
    }));
  }
}
