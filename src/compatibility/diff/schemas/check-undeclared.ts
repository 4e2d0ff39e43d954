import { canonical } from '../json.js';
import { isPlainlyEmpty } from './domain.js';
import type { Inquiry, Link, Question } from './inquiry.js';
import { anything, partsOf, stated, type Parts, type Schema } from './schema.js';

const anyName: Schema = { kinds: ['string'] };

/**
 * Checks `patternProperties`, `additionalProperties` and `propertyNames`.
 * `names` are all the properties that the narrow object may have, if it is closed.
 */
export function checkUndeclared(inquiry: Inquiry, narrow: Parts, wide: Parts, names?: readonly string[]): void {
  for (const rule of stated(wide, 'propertyNames')) {
    const own = partsOf(names ? listing(inquiry, names) : anyName, ...stated(narrow, 'propertyNames'));
    inquiry.require({ narrow: own, wide: partsOf(rule) }, { under: 'propertyNames' });
  }
  if (names) return;

  for (const { patternProperties, additionalProperties } of wide) {
    for (const [pattern, target] of patternProperties ?? []) {
      const sources = narrow.map((part) => {
        const same = part.patternProperties?.get(pattern);
        return same ? [same] : undeclaredSchemas(part);
      });
      requireOfOne(inquiry, sources, target, { step: `[/${pattern}/]`, under: 'patternProperties' });
    }
    if (additionalProperties) {
      const sources = narrow.map((part) => undeclaredSchemas(part, patternProperties));
      requireOfOne(inquiry, sources, additionalProperties, { step: '.*' });
    }
  }
}

/** The schemas that a part may apply to a name that it does not declare and that matches none of `unmatched`. */
function undeclaredSchemas(part: Schema, unmatched?: ReadonlyMap<string, Schema>): Schema[] {
  const patterns = [...(part.patternProperties ?? [])].filter(([pattern]) => !unmatched?.has(pattern));
  return [...patterns.map(([, schema]) => schema), part.additionalProperties ?? anything];
}

/** Every part holds, so it is enough that one of them keeps all its possibilities inside the target. */
function requireOfOne(inquiry: Inquiry, sources: readonly Schema[][], target: Schema, link: Link): void {
  const wide = partsOf(target);
  const questions = (schemas: Schema[]): Question[] =>
    schemas.map((schema) => ({ narrow: partsOf(schema), wide, lenient: inquiry.lenient }));
  const telling = sources.filter((schemas) => schemas.some((schema) => schema !== anything));
  const best = telling.find((schemas) => questions(schemas).every((question) => inquiry.fits(question))) ?? telling[0];
  if (!link.under && isPlainlyEmpty(wide) && !best) {
    inquiry.report({ says: ['Undeclared fields are no longer allowed.', 'Undeclared fields are now allowed.'] });
  } else for (const question of questions(best ?? [anything])) inquiry.require(question, link);
}

function listing(inquiry: Inquiry, names: readonly string[]): Schema {
  return inquiry.intern({ values: new Map(names.map((name) => [canonical(name), name])) }, canonical(names));
}
