import { descriptionOf } from '../../shapes/describe.js';
import { isNested, type Field } from '../../shapes/shape.js';
import { asData } from '../../versions/conversion/hand-written.js';

/** Values that the author gave for a field: its example, those of its validator classes, and its default. */
export function examplesOf(field: Field): unknown[] {
  const ofRules = field.rules.map(({ validatorClass, each }) => {
    const example = descriptionOf(validatorClass)?.example;
    return each && example !== undefined ? [example] : example;
  });
  // A nested model's names differ between versions, so only the examples of its own fields count.
  const described = isNested(field.type) ? [] : [descriptionOf(field.declaredBy, field.property)?.example, ...ofRules];
  return [...described.map((example) => asData(field, example)), field.initial?.()].filter(
    (value) => value !== undefined && value !== null,
  );
}
