import semver from 'semver';
import { Problem } from '../shapes/problem.js';
import type { Version } from './version.js';

/** What a call that names no version gets: `'oldest'`, `'latest'`, a refusal (`'required'`), or an exact version. */
export type DefaultVersion = 'oldest' | 'latest' | 'required' | (string & Record<never, never>);

interface Served {
  readonly version: string;
  readonly released: string;
  /** Milliseconds since the epoch. */
  readonly retires: number | undefined;
}

const cacheSize = 1000;
const syntax = 'Send a version (1.1.0), its start (1), a range (^1.0.0), a day (2025-10-01) or "latest".';

/** Turns what a caller asks for into one exact version, or throws the `Problem` that says why not. */
export class VersionResolver {
  /** The exact version for a call that names none; `undefined` if one is required. */
  readonly defaultVersion: string | undefined;
  // Every list of versions here is newest first.
  readonly #all: readonly Served[];
  readonly #stable: readonly Served[];
  readonly #default: readonly Served[];
  readonly #exact: ReadonlyMap<string, readonly Served[]>;
  readonly #cache = new Map<string, readonly Served[]>();
  readonly #maxLength: number;

  constructor(versions: readonly Version[], options: { defaultVersion: DefaultVersion; maxLength: number }) {
    this.#all = versions.toReversed().map(({ version, released, sunset }) => ({
      version,
      released,
      retires: sunset === undefined ? undefined : Date.parse(sunset),
    }));
    this.#stable = this.#all.filter(({ version }) => semver.prerelease(version) === null);
    this.#exact = new Map(this.#all.map((served) => [served.version, [served]]));
    this.#maxLength = options.maxLength;
    this.#default = this.#defaults(options.defaultVersion);
    this.defaultVersion = this.#default[0]?.version;
  }

  /** The highest version that all the values allow; `undefined` if there are no values. */
  named(values: readonly string[]): string | undefined {
    let common: readonly Served[] | undefined;
    for (const value of values) common = intersect(common, this.#allowedBy(value));
    if (common === undefined) return undefined;
    if (common.length > 0) return this.#highestLive(common, '');
    const asked = values.slice(0, 5).map(quote).join(' and ');
    throw this.#problem(400, 'ambiguous_version', `No one version fits all of ${asked}. Name the version once.`);
  }

  /** The version for a call that names none: the caller's pin if there is one, else the default. */
  unnamed(pin?: string): string {
    if (pin !== undefined) {
      const pinned = this.#exact.get(pin);
      if (pinned !== undefined) return this.#highestLive(pinned, ', to which you are pinned,');
      const detail = `You are pinned to version ${quote(pin)}, which is not served. Name a version.`;
      throw this.#problem(400, 'unsupported_version', detail);
    }
    if (this.#default.length > 0) return this.#highestLive(this.#default, ', the default,');
    throw this.#problem(400, 'version_required', 'The request names no version, and must name one.');
  }

  #defaults(choice: DefaultVersion): readonly Served[] {
    if (choice === 'oldest') return this.#stable.slice(-1);
    if (choice === 'latest') return this.#stable;
    return this.#exact.get(choice) ?? [];
  }

  #allowedBy(value: string): readonly Served[] {
    if (value.length > this.#maxLength) {
      const detail = `The version has ${value.length} characters, and may have ${this.#maxLength}. ${syntax}`;
      throw this.#problem(400, 'invalid_version', detail);
    }
    const known = this.#exact.get(value) ?? this.#cache.get(value);
    if (known !== undefined) return known;

    const allowed = value
      .split(',')
      .map((part) => this.#allowedByOne(part.trim()))
      .reduce(intersect);
    // Callers choose the keys. Starting afresh is cheaper than tracking use, and the usual values are back at once.
    if (this.#cache.size >= cacheSize) this.#cache.clear();
    this.#cache.set(value, allowed);
    return allowed;
  }

  #allowedByOne(text: string): readonly Served[] {
    const allowed = this.#matching(text);
    if (allowed === undefined) {
      const cause = text === '' ? 'The version is empty.' : `${quote(text)} is not a version.`;
      throw this.#problem(400, 'invalid_version', `${cause} ${syntax}`);
    }
    if (allowed.length > 0) return allowed;
    throw this.#problem(400, 'unsupported_version', `No version that is served matches ${quote(text)}.`);
  }

  #matching(text: string): readonly Served[] | undefined {
    if (/^\d{4}-\d\d-\d\d$/.test(text)) {
      return isDay(text) ? this.#stable.filter(({ released }) => released <= text).slice(0, 1) : undefined;
    }
    if (text.toLowerCase() === 'latest') return this.#stable;

    const range = text.replace(/(?<=^|[\s|<>=^~])V(?=\d)/g, 'v');
    const exact = semver.valid(range.replace(/^=\s*/, ''));
    if (exact !== null) return this.#all.filter(({ version }) => semver.valid(version) === exact);
    // semver reads an empty range or alternative as "any", and drops a star that clings to a version.
    const isLax = range.split('||').some((part) => part.trim() === '') || /\*\d|\d\*/.test(range);
    if (isLax || semver.validRange(range) === null) return undefined;
    const parsed = new semver.Range(range);
    return this.#stable.filter(({ version }) => parsed.test(version));
  }

  #highestLive(allowed: readonly Served[], role: string): string {
    for (const served of allowed) if (isLive(served)) return served.version;
    const day = new Date(allowed[0]?.retires ?? 0).toISOString().slice(0, 10);
    const detail = `Version ${allowed[0]?.version}${role} was retired on ${day}. Move to a newer one, and name it.`;
    throw this.#problem(410, 'version_retired', detail);
  }

  #problem(status: number, code: string, detail: string): Problem {
    const supportedVersions = this.#all
      .filter(isLive)
      .map(({ version }) => version)
      .reverse();
    const list = supportedVersions.join(', ');
    return new Problem({
      status,
      code,
      detail: `${detail} Supported versions: ${list || 'none'}.`,
      extensions: { supportedVersions },
      headers: { 'Api-Supported-Versions': list },
    });
  }
}

function intersect(some: readonly Served[] | undefined, others: readonly Served[]): readonly Served[] {
  return some === undefined ? others : some.filter((served) => others.includes(served));
}

function isLive({ retires }: Served): boolean {
  return retires === undefined || Date.now() < retires;
}

function isDay(text: string): boolean {
  const time = Date.parse(text);
  // Date.parse rolls 30 February over into March.
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

function quote(text: string): string {
  return JSON.stringify(text);
}
