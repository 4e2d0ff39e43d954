import type { Inquiry } from './inquiry.js';
import { anything, partsOf, stated, type Parts, type Schema } from './schema.js';

type Keyword = 'unevaluatedProperties' | 'unevaluatedItems';

/**
 * One side's parts, with an `unevaluated` keyword restated as `additionalProperties` or `items`. What a branch
 * evaluates depends on the value, so the narrow side is credited with every branch and the wide side with none.
 */
export function withUnevaluated(inquiry: Inquiry, side: 'narrow' | 'wide', keyword: Keyword): Parts {
  const restated = inquiry[side].flatMap((part): Schema[] => {
    const rest = part[keyword];
    if (!rest || (side === 'wide' && inquiry.narrow.some((other) => isKeptBy(other, part, keyword, inquiry))))
      return [];
    const scope = side === 'narrow' ? withBranches(part) : partsOf(part);
    if (scope.some((other) => other !== part && other[keyword])) return [];
    if (keyword === 'unevaluatedItems') {
      if (scope.some((other) => other.items ?? (side === 'narrow' && other.contains))) return [];
      return [{ prefixItems: Array.from({ length: prefixLength(scope) }, () => anything), items: rest }];
    }
    if (scope.some((other) => other.additionalProperties)) return [];
    const free = (key: 'properties' | 'patternProperties'): Map<string, Schema> =>
      new Map(keysOf(scope, key).map((name) => [name, anything]));
    return [
      { properties: free('properties'), patternProperties: free('patternProperties'), additionalProperties: rest },
    ];
  });
  return [...inquiry[side], ...restated];
}

/** Whether a narrow part already holds the same leftovers, or more, to the same schema. */
function isKeptBy(narrow: Schema, wide: Schema, keyword: Keyword, inquiry: Inquiry): boolean {
  const [own, other] = [partsOf(narrow), partsOf(wide)];
  const alike = (key: keyof Schema): boolean => inquiry.same(stated(own, key), stated(other, key));
  if (!narrow[keyword] || !alike(keyword) || !alike('choice')) return false;
  if (keyword === 'unevaluatedItems') {
    return alike('items') && alike('contains') && prefixLength(own) <= prefixLength(other);
  }
  const covered = (key: 'properties' | 'patternProperties'): boolean =>
    keysOf(own, key).every((name) => other.some((part) => part[key]?.has(name)));
  return alike('additionalProperties') && covered('properties') && covered('patternProperties');
}

function withBranches(schema: Schema): Parts {
  const found = new Set([schema]);
  for (const { allOf, choice } of found)
    for (const part of [...(allOf ?? []), ...(choice?.branches ?? [])]) found.add(part);
  return [...found];
}

export function prefixLength(parts: Parts): number {
  return Math.max(0, ...stated(parts, 'prefixItems').map((items) => items.length));
}

export function keysOf(parts: Parts, keyword: 'properties' | 'patternProperties'): string[] {
  return [...new Set(stated(parts, keyword).flatMap((schemas) => [...schemas.keys()]))];
}
