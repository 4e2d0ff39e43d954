import { checkSize, type Size } from './check-size.js';
import { isPlainlyEmpty } from './domain.js';
import { changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { partsOf, stated, type Parts, type Schema } from './schema.js';
import { prefixLength, withUnevaluated } from './unevaluated.js';

/** Checks the number of items, each position's schema, `uniqueItems` and `contains`. */
export function checkArrays(inquiry: Inquiry): void {
  const narrow = withUnevaluated(inquiry, 'narrow', 'unevaluatedItems');
  const wide = withUnevaluated(inquiry, 'wide', 'unevaluatedItems');
  // The last position stands for all that follow the prefixes.
  const last = prefixLength([...narrow, ...wide]);
  const items = Array.from({ length: last + 1 }, (_, index) => itemParts(narrow, index));
  const end = items.findIndex(isPlainlyEmpty);
  const contained = narrow.map((part) => (part.contains ? (part.minContains ?? 1) : 0));
  const size = checkSize(inquiry, 'Items', { least: Math.max(0, ...contained), most: end < 0 ? Infinity : end });

  const possible = items.slice(0, size.most);
  for (const [index, item] of possible.entries()) {
    const step = index < last ? `[${index}]` : '[]';
    inquiry.require({ narrow: item, wide: itemParts(wide, index), lenient: inquiry.lenient }, { step });
  }
  if (size.most > 1 && stated(wide, 'uniqueItems').length > 0 && stated(narrow, 'uniqueItems').length === 0) {
    inquiry.report(changed('uniqueItems', undefined, 'true'));
  }
  for (const part of wide) checkContains(inquiry, part, possible, size);
}

function itemParts(parts: Parts, index: number): Parts {
  return partsOf(...parts.map((part) => part.prefixItems?.[index] ?? part.items));
}

function checkContains(inquiry: Inquiry, part: Schema, items: readonly Parts[], size: Size): void {
  const { contains, minContains = 1, maxContains = Infinity } = part;
  if (!contains) return;
  const wanted = partsOf(contains);
  const own = inquiry.narrow.filter((other) => other.contains);
  const hasEnough =
    minContains === 0 ||
    own.some(
      (o) => (o.minContains ?? 1) >= minContains && inquiry.fits({ narrow: partsOf(o.contains), wide: wanted }),
    ) ||
    (size.least >= minContains &&
      items.slice(0, minContains).every((narrow) => inquiry.fits({ narrow, wide: wanted })));
  const hasFewEnough =
    size.most <= maxContains ||
    own.some(
      (o) => (o.maxContains ?? Infinity) <= maxContains && inquiry.fits({ narrow: wanted, wide: partsOf(o.contains) }),
    );
  if (hasEnough && hasFewEnough) return;

  const [first] = own;
  if (!first) inquiry.report(changed('The keyword', undefined, 'contains'));
  else if (!hasEnough && (first.minContains ?? 1) < minContains) {
    inquiry.report(changed('minContains', first.minContains ?? 1, minContains));
  } else if (!hasFewEnough && (first.maxContains ?? Infinity) > maxContains) {
    inquiry.report(changed('maxContains', first.maxContains, maxContains));
  } else inquiry.report({ says: ['The schema of contains changed.', 'The schema of contains changed.'] });
}
