import { createHash } from 'node:crypto';
import type { Caller } from '../container/request-context.js';

const maxLength = 128;

/** Stands where a caller's id or tenant would, for "any". `storedName` never writes this escape. */
export const anyone = '\\*';

/**
 * A caller's id or tenant as the tables hold it: the inside of a JSON string, so that any text can be stored, indexed
 * and printed. A very long one ends in a hash of the whole.
 */
export function storedName(name: string): string {
  const escaped = JSON.stringify(name).slice(1, -1);
  if (escaped.length <= maxLength) return escaped;
  const hash = createHash('sha256').update(escaped).digest('hex');
  return JSON.stringify(`${name.slice(0, maxLength)}…${hash}`).slice(1, -1);
}

/** The two columns that name a caller. Equal ids in different tenants are different callers. */
export interface StoredCaller {
  readonly caller: string;
  readonly tenant: string;
}

export function storedCaller(caller: Caller | undefined): StoredCaller {
  return { caller: storedName(caller?.id ?? ''), tenant: storedName(caller?.tenant ?? '') };
}

/** `null` stands for no caller or no tenant, and `*` for any. */
export interface Who {
  readonly caller: string | null;
  readonly tenant: string | null;
}

/** The way back, for reports. */
export function readCaller({ caller, tenant }: StoredCaller): Who {
  return { caller: readName(caller), tenant: readName(tenant) };
}

function readName(stored: string): string | null {
  if (stored === '') return null;
  return stored === anyone ? '*' : String(JSON.parse(`"${stored}"`));
}
