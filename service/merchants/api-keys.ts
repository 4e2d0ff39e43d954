import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { ProjectError } from 'keelson';

/** Digests all have one length, so comparing them does not even reveal how long a key is. */
function digest(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

/** The merchants' keys, from a list such as `acme:key1,globex:key2`. A merchant may have several, to rotate them. */
export class ApiKeys {
  readonly #digests = new Map<string, Buffer[]>();
  readonly #decoy = [randomBytes(32)];

  constructor(list: string) {
    const faults: string[] = [];
    list.split(',').forEach((entry, index) => {
      if (entry.trim() === '') return;
      const [, merchant, key] = /^\s*([!-9;-~]+)\s*:\s*([!-~]+)\s*$/.exec(entry) ?? [];
      if (merchant !== undefined && key !== undefined) {
        this.#digests.set(merchant, [...(this.#digests.get(merchant) ?? []), digest(key)]);
      } else {
        // The entry itself is not shown, as it may be a key.
        faults.push(`Entry ${index + 1} of API_KEYS is faulty.\n  Write merchant:key, in ASCII without spaces.`);
      }
    });
    if (faults.length > 0) throw new ProjectError(faults);
  }

  /** Takes as long for a near miss as for a far one, and for an unknown merchant as for a known one. */
  accepts(merchant: string, key: string): boolean {
    const offered = digest(key);
    return (this.#digests.get(merchant) ?? this.#decoy).some((known) => timingSafeEqual(known, offered));
  }
}
