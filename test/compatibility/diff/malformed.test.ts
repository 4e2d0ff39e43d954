import fc from 'fast-check';
import { expect, it } from 'vitest';
import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';
import { accepting, models, ref, withOperation } from './documents.js';

const keys = `$ref type enum const properties required items allOf anyOf oneOf not if then discriminator propertyName
  mapping nullable minimum multipleOf pattern patternProperties dependencies unevaluatedProperties parameters in name
  schema content requestBody responses 200 headers security callbacks post constructor __proto__`.split(/\s+/);
const scalar = fc.constantFrom(null, true, 0, -1, Infinity, '', '(', 'string', 'query', '#', '#/%', '#/paths');

const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof({ maxDepth: 4 }, fc.oneof(scalar, fc.constant(ref('A'))), fc.array(tie('junk'), { maxLength: 3 }), {
    weight: 4,
    arbitrary: fc.dictionary(fc.constantFrom(...keys), tie('junk'), { maxKeys: 5 }),
  }),
}));

it('compares malformed documents without crashing, and finds each the same as itself', () => {
  const document = fc
    .tuple(junk, junk, fc.boolean())
    .map(([part, A, asSchema]) =>
      asSchema ? accepting(part, models({ A })) : withOperation(Object(part), models({ A })),
    );
  const property = fc.property(document, document, (one, other) => {
    expect(() => diffDocuments(one, other)).not.toThrow();
    expect(diffDocuments(one, structuredClone(one))).toEqual([]);
  });
  fc.assert(property, { seed: 4, numRuns: Number(process.env.DIFF_RUNS ?? 500) });
}, 60_000);
