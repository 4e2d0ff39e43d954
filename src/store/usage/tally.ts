import type { Caller } from '../../container/request-context.js';
import type { OwnTables } from '../own-tables.js';
import { anyone, storedCaller } from '../stored-name.js';

const dayMs = 86_400_000;
/** Past this, as in a long outage, new callers are counted together, so that each version's total stays right. */
const maxCounts = 50_000;
const others = Symbol('others');

export interface Count {
  readonly version: string;
  readonly message: string;
  readonly caller: Caller | undefined | typeof others;
  calls: number;
  lastCall: number;
}

/** Calls that are not yet written, by day, version, message and caller. */
export class Tally {
  #counts = new Map<string, Count>();

  get size(): number {
    return this.#counts.size;
  }

  add(added: Count): void {
    const key = keyOf(added);
    const count = this.#counts.get(key);
    if (count !== undefined) {
      count.calls += added.calls;
      count.lastCall = Math.max(count.lastCall, added.lastCall);
    } else if (this.#counts.size < maxCounts || added.caller === others) {
      this.#counts.set(key, added);
    } else {
      this.add({ ...added, caller: others });
    }
  }

  /** Empties the tally. Sorted, so that instances that write side by side lock rows in one order and cannot deadlock. */
  take(): Count[] {
    const counts = [...this.#counts].sort(([a], [b]) => (a < b ? -1 : 1));
    this.#counts = new Map();
    return counts.map(([, count]) => count);
  }
}

function keyOf({ version, message, caller, lastCall }: Count): string {
  const where = `${Math.floor(lastCall / dayMs)} ${version} ${message}`;
  if (caller === others) return where;
  const tenant = caller?.tenant ?? '';
  return `${where} ${tenant.length} ${tenant}${caller?.id ?? ''}`;
}

export function rowFor({ version, message, caller, calls, lastCall }: Count): OwnTables['keelson_usage'] {
  const instant = new Date(lastCall).toISOString();
  const who = caller === others ? { caller: anyone, tenant: anyone } : storedCaller(caller);
  return { day: instant.slice(0, 10), version, message, ...who, calls, last_call_at: instant };
}
