import semver from 'semver';
import { ignoredBy } from '../hooks/ignore-hooks.js';
import type { AnyClass } from '../shapes/class.js';
import { declarationOf, type MessageClass } from '../shapes/message.js';
import { otherCopyFault } from '../shapes/own-copy.js';
import type { History } from '../versions/history.js';
import { handlingsOf, type AnyHandler, type Handling } from './handles.js';

/** A handler class and the DTO that it names. */
export interface Binding {
  readonly handler: AnyClass<AnyHandler>;
  readonly handled: MessageClass;
  /** @internal */
  readonly ignored: ReturnType<typeof ignoredBy>;
}

interface Row {
  unranged?: Binding;
  /** By version: handlers with a range, and those of a `.was()` class. */
  readonly ranged: Map<string, Binding>;
}

/** Which handler answers which message in which version, among the handlers of one layer. */
export class HandlerTable {
  readonly faults: string[] = [];
  readonly #rows = new Map<MessageClass, Row>();
  readonly #history: History;

  constructor(history: History) {
    this.#history = history;
  }

  get messages(): Iterable<MessageClass> {
    return this.#rows.keys();
  }

  has(message: MessageClass): boolean {
    return this.#rows.has(message);
  }

  get(message: MessageClass, version: string): Binding | undefined {
    const row = this.#rows.get(message);
    return row?.ranged.get(version) ?? row?.unranged;
  }

  /** As `get`, but never the handler of a `.was()` class. */
  getForNewestDto(message: MessageClass, version: string): Binding | undefined {
    const binding = this.get(message, version);
    return binding?.handled === message ? binding : this.#rows.get(message)?.unranged;
  }

  /** Adds a class, and tells whether it is a handler at all. */
  add(candidate: AnyClass): candidate is AnyClass<AnyHandler> {
    if (typeof candidate !== 'function') {
      this.faults.push(`A list of handlers holds ${kindOf(candidate)}. List the classes themselves.`);
      return false;
    }
    const handlings = handlingsOf(candidate);
    if (handlings.length === 0) {
      const unmarked = `${candidate.name} is listed as a handler, but is not marked. Put @Handles(TheMessage) on it.`;
      this.faults.push(otherCopyFault(candidate) ?? unmarked);
      return false;
    }
    // @Handles has checked the signature of `handle`, which may be an instance's property and so cannot be seen here.
    for (const handling of handlings) this.#bind(candidate as AnyClass<AnyHandler>, handling);
    return true;
  }

  #bind(handler: AnyClass<AnyHandler>, { handled, versions: range }: Handling): void {
    if (typeof handled !== 'function') {
      this.faults.push(`@Handles on ${handler.name} was given ${kindOf(handled)}. Give it the message's class.`);
      return;
    }
    const place = `${handler.name}, @Handles(${handled.name}${range === undefined ? '' : `, { versions: '${range}' }`})`;
    const old = this.#history.describedBy(handled);
    const message = old?.message ?? handled;
    if (declarationOf(message) === undefined) {
      const remedy = `Mark it with @Message('${message.name}'), or name it in a message's .was().`;
      this.faults.push(otherCopyFault(message) ?? `${place}:\n  ${message.name} is no message. ${remedy}`);
      return;
    }
    const row: Row = this.#rows.get(message) ?? { ranged: new Map() };
    this.#rows.set(message, row);
    const binding = { handler, handled, ignored: ignoredBy(handler) };

    const fault =
      old === undefined && range === undefined
        ? bindUnranged(row, binding)
        : this.#bindRanged(row, binding, { message, range, described: old?.versions });
    if (fault !== undefined) this.faults.push(`${place}:\n  ${fault}`);
  }

  #bindRanged(
    row: Row,
    binding: Binding,
    { message, range = '*', described }: { message: MessageClass; range?: string; described?: readonly string[] },
  ): string | undefined {
    if (!isRange(range)) return `That is no range of versions. Write one such as '<2.0.0' or '>=1.1.0 <3.0.0'.`;
    const parsed = new semver.Range(range, { includePrerelease: true });
    // Versions that lack the message count too, as a nested call may come from one.
    const all = described ?? this.#history.versions.map(({ version }) => version);
    const versions = all.filter((version) => parsed.test(version));
    const exposures = this.#history.exposures(message);
    const served = versions.filter((version) => exposures.has(version));
    if (served.length === 0) {
      const possible = all.filter((version) => exposures.has(version)).join(', ');
      return `It matches no version that has ${binding.handled.name} (${possible}). Correct the range, or drop the handler.`;
    }
    const taken = served.filter((version) => row.ranged.has(version));
    const rivals = new Set(taken.map((version) => row.ranged.get(version)?.handler.name));
    for (const version of versions) if (!row.ranged.has(version)) row.ranged.set(version, binding);
    if (taken.length === 0) return undefined;
    return `It overlaps ${[...rivals].join(' and ')} in ${taken.join(', ')}. Narrow a range, so that each version has one handler.`;
  }
}

function bindUnranged(row: Row, binding: Binding): string | undefined {
  const rival = row.unranged;
  row.unranged ??= binding;
  return rival && `${rival.handler.name} handles it already. Drop one of them, or give one a range of versions.`;
}

function isRange(range: unknown): boolean {
  // semver reads an empty range as "any".
  if (typeof range !== 'string' || range.split('||').some((part) => part.trim() === '')) return false;
  return semver.validRange(range) !== null;
}

function kindOf(value: unknown): string {
  if (value === undefined) return 'undefined, which often comes of a circular import';
  return value === null ? 'null' : `a value of type ${typeof value}`;
}
