import { randomBytes } from 'node:crypto';

const suffixes = Array.from({ length: 256 }, (_, count) => count.toString(16).padStart(2, '0'));

/** Makes ids of 24 hex digits: 88 random bits, drawn anew every 256 ids, and a counter. Unique, but no secret. */
export function requestIds(): () => string {
  let prefix = '';
  let count = suffixes.length;
  return () => {
    if (count === suffixes.length) {
      prefix = randomBytes(11).toString('hex');
      count = 0;
    }
    return `${prefix}${suffixes[count++]}`;
  };
}
