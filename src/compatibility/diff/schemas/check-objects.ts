import { checkSize } from './check-size.js';
import { checkUndeclared } from './check-undeclared.js';
import { isPlainlyEmpty } from './domain.js';
import type { Inquiry } from './inquiry.js';
import { isUnsent, propertyParts, requiredNames } from './object-facts.js';
import { stated, withoutWrappers, type Schema } from './schema.js';
import { keysOf, withUnevaluated } from './unevaluated.js';

/** Checks each declared property, `required`, the number of properties, and then the undeclared ones. */
export function checkObjects(inquiry: Inquiry): void {
  const { medium } = inquiry;
  const narrow = withUnevaluated(inquiry, 'narrow', 'unevaluatedProperties');
  const wide = withUnevaluated(inquiry, 'wide', 'unevaluatedProperties');
  const [own, other] = [new Set(keysOf(narrow, 'properties')), new Set(keysOf(wide, 'properties'))];
  const present = new Set(requiredNames(narrow, medium));
  const missing = new Set(requiredNames(wide, medium).filter((name) => !present.has(name)));
  // An object that loses a property as it gains one may have renamed it, and a new allOf member is another model.
  const onlyGrew =
    [...own].every((name) => other.has(name) || isUnsent(narrow, name, medium)) &&
    stated(inquiry.wide, 'properties').length <= Math.max(1, stated(inquiry.narrow, 'properties').length);

  for (const name of new Set([...own, ...other, ...missing])) {
    const step = stepTo(name);
    const isNew = other.has(name) && !own.has(name);
    if (missing.has(name)) {
      const says = isNew
        ? (['A required field was added.', 'A required field was removed.'] as const)
        : (['The field is now required.', 'The field is no longer required.'] as const);
      inquiry.report({ step, says });
      if (isNew) continue;
    }
    if (isUnsent(narrow, name, medium)) continue;
    if (isUnsent(wide, name, medium)) {
      if (isNew) continue;
      const says = [`The field is now ${medium.unsent}.`, `The field is no longer ${medium.unsent}.`] as const;
      inquiry.report({ step, says, harmless: true });
    }

    const question = {
      narrow: propertyParts(narrow, name, inquiry, 'narrow'),
      wide: propertyParts(wide, name, inquiry, 'wide'),
      lenient: inquiry.lenient,
    };
    if (
      isNew &&
      !present.has(name) &&
      !isPlainlyEmpty(question.wide) &&
      withoutWrappers(question.narrow).length === 0
    ) {
      const harmless = (inquiry.lenient && onlyGrew) || inquiry.fits(question);
      const remark = harmless || !inquiry.lenient ? '' : ' in place of others, and its name was free for any value';
      inquiry.report({
        step,
        harmless,
        says: [`An optional field was added${remark}.`, 'An optional field was removed.'],
      });
    } else if (!other.has(name) && own.has(name) && isPlainlyEmpty(question.wide) && !isPlainlyEmpty(question.narrow)) {
      const says = [
        'The field was removed, and is now refused.',
        'The field was added, and was refused before.',
      ] as const;
      inquiry.report({ step, says });
    } else inquiry.require(question, { step });
  }

  const closed = narrow.find(isClosed);
  const names = closed && [...(closed.properties?.keys() ?? [])];
  checkSize(inquiry, 'Properties', { least: present.size, most: names?.length ?? Infinity });
  checkUndeclared(inquiry, narrow, wide, names);
}

function stepTo(name: string): string {
  return /^[\p{L}\p{N}_$@-]+$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

function isClosed({ additionalProperties, patternProperties }: Schema): boolean {
  return additionalProperties?.kinds?.length === 0 && !patternProperties?.size;
}
