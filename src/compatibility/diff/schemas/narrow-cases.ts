import { isPlainlyEmpty, possibleKinds } from './domain.js';
import type { Inquiry } from './inquiry.js';
import { propertyParts, requiredNames } from './object-facts.js';
import {
  including,
  nothing,
  partsOf,
  stated,
  withoutWrappers,
  type Choice,
  type Parts,
  type Schema,
} from './schema.js';

// Cases multiply, so only this many choices about one value are ever combined.
const maxCombined = 4;

/** Judges each branch of a union in the narrow schema by itself, unless the wide schema has that very union. */
export function splitChangedUnion(inquiry: Inquiry): boolean {
  const { narrow, wide } = inquiry;
  const wideChoices = stated(wide, 'choice');
  const union = openChoices(narrow).find(
    (choice) => !choice.condition && !wideChoices.some((other) => inquiry.same(choice, other)),
  );
  if (!union || settledCount(narrow) >= 2 * maxCombined) return false;
  // Where a branch is gone, its values fall to another model, which is no later edition of it.
  const lenient = inquiry.lenient && objectBranches(union) <= Math.max(1, ...wideChoices.map(objectBranches));
  // A branch of a bare anyOf stands alone, and shares its answer with every other use of that model.
  const isBare = union.keyword === 'anyOf' && !union.discriminator && withoutWrappers(narrow).length === 1;
  for (const branch of union.branches)
    inquiry.require({ narrow: including(isBare ? [] : narrow, branch), wide, lenient });
  return true;
}

/** Whether some remaining choice of the narrow schema fits in each of its cases. */
export function fitsCaseByCase(inquiry: Inquiry): boolean {
  const { narrow, wide } = inquiry;
  const open = openChoices(narrow);
  const settled = settledCount(narrow);
  if (open.length + settled > maxCombined && stated(narrow, 'choice').some((c) => c.condition && !open.includes(c))) {
    return false;
  }
  if (settled >= maxCombined) return false;
  return open.some(({ branches }) =>
    branches.every((branch) => inquiry.fits({ narrow: including(narrow, branch), wide })),
  );
}

/** Whether the narrow schema contradicts itself, as it does when it joins two schemas that share no value. */
export function isEmpty(inquiry: Inquiry): boolean {
  const { narrow } = inquiry;
  const isRuledOut = (part: Schema): boolean => {
    const rest = narrow.filter((other) => other !== part);
    return exclusions(part, narrow).some(
      (excluded) =>
        !isPlainlyEmpty(including(rest, excluded)) && inquiry.fits({ narrow: rest, wide: partsOf(excluded) }),
    );
  };
  if (narrow.some(isRuledOut)) return true;
  return (
    possibleKinds(narrow).every((kind) => kind === 'object') &&
    requiredNames(narrow, inquiry.medium).some((name) =>
      inquiry.fits({ narrow: propertyParts(narrow, name, inquiry, 'narrow'), wide: [nothing] }),
    )
  );
}

/** The schemas that a part forbids: what it negates, or the other branches of a `oneOf` whose branch is known. */
function exclusions({ not, choice }: Schema, parts: Parts): readonly Schema[] {
  if (not) return [not];
  if (choice?.keyword !== 'oneOf' || choice.discriminator) return [];
  const taken = choice.branches.findIndex((branch) => parts.includes(branch));
  return taken < 0 ? [] : choice.branches.filter((_, index) => index !== taken);
}

function openChoices(parts: Parts): Choice[] {
  return stated(parts, 'choice').filter(({ branches }) => !branches.some((branch) => parts.includes(branch)));
}

function settledCount(parts: Parts): number {
  return stated(parts, 'choice').length - openChoices(parts).length;
}

function objectBranches({ branches }: Choice): number {
  return branches.filter((branch) => possibleKinds(partsOf(branch)).includes('object')).length;
}
