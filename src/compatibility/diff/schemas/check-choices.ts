import { canonical } from '../json.js';
import { isPlainlyEmpty, listedValues, nameKinds, possibleKinds, possibleValues } from './domain.js';
import { changed, noLongerAllowed } from './finding.js';
import type { Inquiry, Question } from './inquiry.js';
import {
  anything,
  including,
  nothing,
  partsOf,
  stated,
  withoutWrappers,
  type Choice,
  type Parts,
  type Schema,
} from './schema.js';
import { keysOf } from './unevaluated.js';

/** Checks the wide schema's unions, conditions and negations, except those that the narrow schema has too. */
export function checkChoices(inquiry: Inquiry): void {
  const { narrow, wide } = inquiry;
  for (const negated of stated(wide, 'not')) {
    if (stated(narrow, 'not').some((own) => inquiry.same(own, negated)) || excludes(inquiry, narrow, negated)) continue;
    inquiry.report({
      says: ['"not" now rules out values that were allowed.', '"not" no longer rules out some values.'],
    });
  }
  for (const choice of stated(wide, 'choice')) {
    if (stated(narrow, 'choice').some((own) => inquiry.same(own, choice))) continue;
    if (choice.condition) {
      const { met, unmet, then, else: otherwise } = choice.condition;
      const under = choice.keyword === 'if' ? 'if/then/else' : choice.keyword;
      inquiry.require({ narrow: including(narrow, met), wide: partsOf(then) }, { under });
      inquiry.require({ narrow: including(narrow, unmet), wide: partsOf(otherwise) }, { under });
    } else {
      checkDiscriminator(inquiry, choice);
      if (choice.keyword !== 'discriminator') checkUnion(inquiry, choice);
    }
  }
}

function excludes(inquiry: Inquiry, parts: Parts, schema: Schema): boolean {
  const both = including(parts, schema);
  return isPlainlyEmpty(both) || inquiry.fits({ narrow: both, wide: [nothing] });
}

function checkUnion(inquiry: Inquiry, union: Choice): void {
  const { narrow, lenient } = inquiry;
  const outer = namesBeside(inquiry);
  const against = (branch: Schema): Question => ({ narrow, wide: partsOf(outer, branch), lenient });
  const candidates = union.branches
    .map((branch, index) => ({ branch, index }))
    .filter(({ branch }) => !isPlainlyEmpty(including(narrow, branch)))
    .map((candidate) => ({ ...candidate, distance: distance(inquiry, candidate.branch) }))
    .sort((a, b) => a.distance - b.distance);
  const match = candidates.find(({ branch }) => inquiry.fits(against(branch)));
  const isExclusive =
    union.keyword === 'anyOf' ||
    union.discriminator !== undefined ||
    !match ||
    // All are asked at once, so that the answers come back in one round.
    candidates.filter((other) => other !== match && !excludes(inquiry, narrow, other.branch)).length === 0;
  if (match && isExclusive) return inquiry.require(against(match.branch));

  const cases = casesOf(inquiry);
  if (cases.length > 1 && candidates.length > 0) {
    const wide = [inquiry.wide.find((part) => part.choice === union) ?? nothing];
    for (const part of cases) inquiry.require({ narrow: including(narrow, part), wide, lenient });
  } else if (match) {
    inquiry.report({
      says: [
        'A value may now match more than one branch of oneOf, which refuses it.',
        'A value that matched more than one branch of oneOf, and so was invalid, may now be valid.',
      ],
    });
  } else if (candidates[0]) inquiry.require(against(candidates[0].branch));
  else inquiry.report(noLongerAllowed(`The alternative ${describe(narrow)}`));
}

/** Declares the properties that stand beside a union, so that its branches do not seem to have lost them. */
function namesBeside(inquiry: Inquiry): Schema | undefined {
  const names = keysOf(inquiry.wide, 'properties');
  if (names.length === 0) return undefined;
  return inquiry.intern({ properties: new Map(names.map((name) => [name, anything])) }, `beside ${canonical(names)}`);
}

/** How unlike the narrow schema a branch is, so that its own edition is tried first and reported against. */
function distance(inquiry: Inquiry, branch: Schema): number {
  const parts = withoutWrappers(partsOf(branch));
  if (parts.length > 0 && parts.every((part) => inquiry.narrow.some((own) => inquiry.same(own, part)))) return -1;
  const [own, other] = [keysOf(inquiry.narrow, 'properties'), keysOf(partsOf(branch), 'properties')];
  return 2 * new Set([...own, ...other]).size - own.length - other.length;
}

/** The narrow schema by kind, or else by value: different branches may take each. */
function casesOf(inquiry: Inquiry): Schema[] {
  const kinds = possibleKinds(inquiry.narrow);
  const [kind] = kinds;
  if (!kind || kinds.length > 1) return kinds.map((each) => inquiry.intern({ kinds: [each] }, `kind ${each}`));
  return (possibleValues(inquiry.narrow, kind) ?? []).map((value) =>
    inquiry.intern({ values: new Map([[canonical(value), value]]) }, canonical([value])),
  );
}

function checkDiscriminator(inquiry: Inquiry, { keyword, discriminator }: Choice): void {
  const candidates = stated(inquiry.narrow, 'choice').flatMap((choice) => choice.discriminator ?? []);
  const own = candidates.find(({ property }) => property === discriminator?.property) ?? candidates[0];
  if (!own || !discriminator) return;
  if (own.property !== discriminator.property) {
    return inquiry.report(changed('The discriminator', own.property, discriminator.property));
  }
  const { narrow, lenient } = inquiry;
  // Once a model is in hand, only its tags matter; the other models have their own turn.
  const inHand = [...own.tags].filter(([, model]) => model.allOf?.some((target) => narrow.includes(target)));
  for (const [tag, model] of inHand.length > 0 ? inHand : own.tags) {
    const counterpart = discriminator.tags.get(tag);
    if (!counterpart) inquiry.report(noLongerAllowed(`The alternative with ${own.property} ${canonical(tag)}`));
    else if (inHand.length > 0) inquiry.require({ narrow, wide: partsOf(counterpart), lenient });
    else if (keyword === 'discriminator')
      inquiry.require({ narrow: partsOf(model), wide: partsOf(counterpart), lenient });
  }
}

function describe(parts: Parts): string {
  const values = listedValues(parts);
  if (values) return values.map(canonical).join(' or ');
  for (const name of stated(parts, 'required').flat()) {
    const tags = listedValues(partsOf(...parts.map((part) => part.properties?.get(name))));
    if (tags?.length === 1) return `with ${name} ${canonical(tags[0])}`;
  }
  return `of type ${nameKinds(possibleKinds(parts))}`;
}
