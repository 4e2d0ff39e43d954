import { Problem } from '../shapes/problem.js';
import type { Settings } from './settings.js';

/** What one client has learnt of the version to ask for. Every list here is oldest first. */
export class Negotiator {
  /** The versions that the client may use. */
  readonly #usable: readonly string[];
  readonly #newest: string;
  #current: string;
  #movedAt = 0;

  constructor(
    private readonly known: readonly string[],
    private readonly settings: Pick<Settings, 'minVersion' | 'retryNewestAfterMs'>,
  ) {
    this.#usable = known.slice(settings.minVersion === undefined ? 0 : known.indexOf(settings.minVersion));
    this.#current = this.#newest = known.at(-1) ?? '';
  }

  get current(): string {
    return this.#current;
  }

  /** The version for a call's first request. A withdrawn message goes no higher than the last version that has it. */
  first(ceiling = this.#newest): string {
    if (performance.now() - this.#movedAt >= this.settings.retryNewestAfterMs) this.#current = this.#newest;
    return this.#upTo(ceiling).findLast((version) => !this.#isAbove(version, this.#current)) ?? this.#current;
  }

  /** The version for a call's next request, given what each server that refused it has offered; or throws. */
  next(asked: string, offers: readonly (readonly string[])[], refusal: Problem, ceiling = this.#newest): string {
    const offered = offers.at(-1) ?? [];
    const best = (candidates: readonly string[]): string | undefined =>
      candidates.findLast((version) => offers.every((offer) => offer.includes(version))) ??
      candidates.findLast((version) => offered.includes(version));

    // A late refusal must not undo what a call to a still older server has learnt meanwhile.
    if (!offered.includes(this.#current)) {
      this.#current = best(this.#usable) ?? this.#current;
      this.#movedAt = performance.now();
    }
    const version = best(this.#upTo(ceiling));
    if (version === undefined) throw this.#noneInCommon(offered, refusal, ceiling);
    // Servers that share no version and take turns would each be asked for the other's, so every other time it stays.
    const isShared = offers.every((offer) => offer.includes(version));
    return isShared || offers.length % 2 === 1 ? version : asked;
  }

  /** Whether a server with these versions is newer than the one for which a call was moved down to `asked`. */
  isOutgrownBy(versions: readonly string[], asked: string, ceiling = this.#newest): boolean {
    const limit = asked === ceiling && this.#isAbove(this.#current, asked) ? this.#current : asked;
    return versions.some((version) => this.#isAbove(version, limit));
  }

  #isAbove(version: string, other: string): boolean {
    return this.known.indexOf(version) > this.known.indexOf(other);
  }

  #upTo(ceiling: string): readonly string[] {
    return this.#usable.filter((version) => !this.#isAbove(version, ceiling));
  }

  #noneInCommon(offered: readonly string[], refusal: Problem, ceiling: string): Problem {
    const { known, settings } = this;
    const shared = known.filter((version) => offered.includes(version));
    const remedy =
      shared.length === 0
        ? 'Upgrade the side that is behind.'
        : shared.some((version) => this.#usable.includes(version))
          ? `The message was withdrawn after ${ceiling}. Send the one that took its place.`
          : `"minVersion" rules out all below ${settings.minVersion}. Upgrade the server, or lower it.`;
    const isRetired = refusal.status === 410;
    return new Problem({
      status: isRetired ? 410 : 400,
      code: isRetired ? 'version_retired' : 'unsupported_version',
      detail:
        `No version suits both sides: the client knows ${known.join(', ')}, ` +
        `and the server supports ${offered.join(', ') || 'none'}. ${remedy}`,
      extensions: { ...refusal.extensions, supportedVersions: offered, clientVersions: known },
    });
  }
}
