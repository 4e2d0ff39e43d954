import { checkArrays } from './check-arrays.js';
import { checkChoices } from './check-choices.js';
import { checkNumbers } from './check-numbers.js';
import { checkObjects } from './check-objects.js';
import { checkOpaque } from './check-opaque.js';
import { checkStrings } from './check-strings.js';
import { checkTypes } from './check-types.js';
import { isPlainlyEmpty } from './domain.js';
import type { Inquiry } from './inquiry.js';
import { fitsCaseByCase, isEmpty, splitChangedUnion } from './narrow-cases.js';

/** Reports whatever the narrow schema allows and the wide one does not. What cannot be proved to fit is reported. */
export function checkSchema(inquiry: Inquiry): void {
  if (isPlainlyEmpty(inquiry.narrow) || splitChangedUnion(inquiry)) return;

  const kinds = checkTypes(inquiry);
  if (kinds.includes('integer') || kinds.includes('fraction')) checkNumbers(inquiry, kinds);
  if (kinds.includes('string')) checkStrings(inquiry);
  if (kinds.includes('array')) checkArrays(inquiry);
  if (kinds.includes('object')) checkObjects(inquiry);
  if (kinds.length > 0) checkChoices(inquiry);
  checkOpaque(inquiry);

  if (!inquiry.holds() && (isEmpty(inquiry) || fitsCaseByCase(inquiry))) inquiry.acquit();
}
