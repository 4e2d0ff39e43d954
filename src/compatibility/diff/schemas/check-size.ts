import { changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { stated } from './schema.js';

/** The least and the most that a size can be. */
export interface Size {
  readonly least: number;
  readonly most: number;
}

/** Checks a pair of keywords such as `minItems` and `maxItems`. `implied` is what other keywords tell of the size. */
export function checkSize(inquiry: Inquiry, of: 'Length' | 'Items' | 'Properties', implied: Size): Size {
  const [min, max] = [`min${of}`, `max${of}`] as const;
  const shown = (limit: number): number | undefined => (Number.isFinite(limit) ? limit : undefined);
  const [ownLeast, ownMost] = [Math.max(...stated(inquiry.narrow, min)), Math.min(...stated(inquiry.narrow, max))];
  const [floor, ceiling] = [Math.max(...stated(inquiry.wide, min)), Math.min(...stated(inquiry.wide, max))];
  const size = { least: Math.max(ownLeast, implied.least), most: Math.min(ownMost, implied.most) };
  if (size.least < floor) inquiry.report(changed(min, shown(ownLeast), floor));
  if (size.most > ceiling) inquiry.report(changed(max, shown(ownMost), ceiling));
  return size;
}
