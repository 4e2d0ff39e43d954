import type { Caller } from '../../container/request-context.js';
import type { Awaitable } from '../../dispatch/plugin.js';
import { storedCaller } from '../stored-name.js';
import type { PinTable } from './pin-table.js';

const maxCallers = 20_000;

interface Entry {
  readonly caller: Caller;
  /** What the caller is to be pinned to, should it have no pin. */
  readonly first: string | undefined;
  /** `undefined` until the database has answered, and again once any pin has moved. */
  version: string | undefined;
  asking: Promise<string | undefined> | undefined;
}

/** The pins of recent callers, so that only a caller's first call on an instance costs a query. */
export class PinCache {
  readonly #entries = new Map<string, Entry>();
  /** Callers first met during an outage, whose pins are still to be stored. */
  readonly #unsaved = new Set<Entry>();
  #moves: number | undefined;

  constructor(
    private readonly table: PinTable,
    private readonly unnamed: () => string | undefined,
  ) {}

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  /** A call that names a version does not need its pin, so it never fails for want of one. */
  pinOf(caller: Caller, named: string | undefined): Awaitable<string | undefined> {
    const tenant = caller.tenant ?? '';
    const key = `${tenant.length} ${tenant}${caller.id}`;
    const entry = this.#entries.get(key);
    if (entry?.version !== undefined) return entry.version;
    if (named === undefined) return this.#ask(entry ?? this.#add(key, caller, this.unnamed()));
    if (entry?.first !== undefined) return undefined;
    return this.#ask(this.#add(key, caller, named)).catch(() => undefined);
  }

  /** Follows `keelson pin`, and catches up after an outage. */
  async refresh(): Promise<void> {
    const moves = await this.table.countMoves();
    if (moves !== this.#moves) {
      for (const entry of this.#entries.values()) entry.version = entry.asking = undefined;
    }
    this.#moves = moves;
    for (const entry of [...this.#unsaved]) await this.#ask(entry);
  }

  #add(key: string, caller: Caller, first: string | undefined): Entry {
    if (this.#entries.size >= maxCallers) this.#forgetOldest();
    const entry = { caller: { id: caller.id, tenant: caller.tenant }, first, version: undefined, asking: undefined };
    this.#entries.set(key, entry);
    return entry;
  }

  /** A tenth at a time, as finding the first entry of a Map gets slower with each one deleted before it. */
  #forgetOldest(): void {
    for (const [key, entry] of this.#entries) {
      if (this.#entries.size <= maxCallers * 0.9) return;
      this.#entries.delete(key);
      this.#unsaved.delete(entry);
    }
  }

  #ask(entry: Entry): Promise<string | undefined> {
    if (entry.asking !== undefined) return entry.asking;
    const asking = this.table.findOrAdd(storedCaller(entry.caller), entry.first).then(
      (version) => {
        this.#unsaved.delete(entry);
        // If a pin moved meanwhile, this answer may be from before the move.
        if (entry.asking === asking) Object.assign(entry, { version, asking: undefined });
        return version;
      },
      (error: unknown) => {
        if (entry.asking === asking) entry.asking = undefined;
        if (this.#unsaved.size < maxCallers) this.#unsaved.add(entry);
        throw error;
      },
    );
    return (entry.asking = asking);
  }
}
