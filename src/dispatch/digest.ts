import { createHash } from 'node:crypto';
import { isValues } from '../shapes/values.js';

/** A hash of JSON data, to which the order of keys makes no difference. Hashes are stored, so this never changes. */
export function digest(value: unknown): string {
  const text = JSON.stringify(value, (_key, item: unknown) =>
    isValues(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
  return createHash('sha256').update(text).digest('hex');
}
