import { editDistance } from '../../shapes/closest.js';

/** How alike two names are, from 0 to 1. Holding the other, as `unitPrice` does `price`, counts for much. */
export function likeness(oneName: string, otherName: string): number {
  const [one = '', other = ''] = [oneName, otherName].map((name) => name.toLowerCase().replace(/[\s_-]/g, ''));
  const spelling = 1 - editDistance(one, other) / Math.max(one.length, other.length, 1);
  const isHeld = Math.min(one.length, other.length) > 1 && (one.includes(other) || other.includes(one));
  return isHeld ? Math.max(spelling, 0.7) : spelling;
}
