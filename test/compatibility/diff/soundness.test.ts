import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';
import { isObject } from '../../../src/compatibility/diff/json.js';
import { accepting, answering, models, ref } from './documents.js';

const seed = Number(process.env.DIFF_SEED ?? 4);
const numRuns = Number(process.env.DIFF_RUNS ?? 600);

// Few names and small numbers, so that random schemas and values often meet at their edges.
const name = fc.constantFrom('a', 'b', 'c');
const names = fc.uniqueArray(name, { maxLength: 2 });
const count = fc.nat(3);
const limit = fc.constantFrom(-1, 0, 0.5, 1, 2, 3);
const pattern = fc.constantFrom('^a', 'b$', '^[ab]+$', '.*');
const typeName = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const scalars = [
  null,
  true,
  false,
  -2,
  -1,
  -0.5,
  0,
  0.25,
  0.5,
  1,
  1.5,
  2,
  3,
  4,
  '',
  'a',
  'b',
  'ab',
  'ba',
  'abc',
  'cccc',
];
const scalar = fc.constantFrom(...scalars);
const plain = { noNullPrototype: true };
const holding = (member: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> =>
  fc.oneof(fc.array(member, { maxLength: 4 }), fc.dictionary(fc.constantFrom('a', 'b', 'c', 'ab', 'z'), member, plain));
const values = [
  ...scalars,
  ...fc.sample(holding(scalar), { seed, numRuns: 400 }),
  ...fc.sample(holding(fc.oneof(scalar, holding(scalar))), { seed, numRuns: 400 }),
];

function keywordOver(inner: fc.Arbitrary<unknown>): fc.Arbitrary<object> {
  const list = fc.array(inner, { minLength: 1, maxLength: 3 });
  const byName = fc.dictionary(name, inner, { ...plain, minKeys: 1 });
  const types = fc.uniqueArray(typeName, { minLength: 1, maxLength: 3 });
  const member = fc.oneof(inner, fc.constant(ref('Root')), fc.constant(false));
  const groups: Record<string, fc.Arbitrary<unknown>>[] = [
    ...[{ type: typeName }, { type: typeName }, { type: types }],
    ...[{ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 }) }, { const: fc.oneof(scalar, holding(scalar)) }],
    ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].map((key) => ({ [key]: limit })),
    ...['Length', 'Items', 'Properties'].flatMap((of) => [{ [`min${of}`]: count }, { [`max${of}`]: count }]),
    ...[{ multipleOf: fc.constantFrom(0.5, 1, 2) }, { pattern }, { uniqueItems: fc.boolean() }, { required: names }],
    ...['items', 'additionalProperties'].map((key) => ({ [key]: member })),
    ...['not', 'propertyNames', 'contains'].map((key) => ({ [key]: inner })),
    ...['allOf', 'anyOf', 'oneOf', 'prefixItems'].map((key) => ({ [key]: list })),
    { properties: fc.dictionary(name, member, plain) },
    { properties: byName, required: names },
    { properties: byName, unevaluatedProperties: fc.oneof(inner, fc.constant(false)) },
    { prefixItems: list, unevaluatedItems: fc.oneof(inner, fc.constant(false)) },
    { patternProperties: fc.dictionary(pattern, inner, { ...plain, maxKeys: 2 }) },
    { contains: inner, minContains: count, maxContains: count },
    { if: inner, then: inner, else: inner },
    { dependentRequired: fc.dictionary(name, names, plain) },
    { dependentSchemas: byName },
  ] as Record<string, fc.Arbitrary<unknown>>[]; // The literals' union has optional keys that none of them holds.
  return fc.oneof(...groups.map((group) => fc.record(group, plain)));
}

const schemaOver = (inner: fc.Arbitrary<unknown>): fc.Arbitrary<object> =>
  fc.array(keywordOver(inner), { minLength: 1, maxLength: 3 }).map((keywords) => Object.assign({}, ...keywords));
const leaf = fc.oneof(fc.record({ type: typeName }, plain), schemaOver(fc.boolean()));
const schema = schemaOver(fc.oneof(leaf, schemaOver(leaf)));

/** A schema with one of its subschemas given more keywords, or one fewer. */
function edited(original: object, position: number, edit: object | number): object {
  const copy = JSON.parse(JSON.stringify(original));
  const found = [copy];
  for (const current of found) {
    for (const [key, value] of Object.entries(current)) {
      if (['const', 'enum', 'dependentRequired'].includes(key) || typeof value !== 'object' || !value) continue;
      const members = Array.isArray(value) || /^(properties|patternProperties|dependentSchemas)$/.test(key);
      found.push(...(members ? Object.values(value) : [value]).filter(isObject));
    }
  }
  const target = found[position % found.length];
  if (typeof edit === 'object') Object.assign(target, edit);
  else delete target[Object.keys(target)[edit % Object.keys(target).length] ?? ''];
  return copy;
}

const pair = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(schema, fc.nat(), fc.oneof(keywordOver(leaf), fc.nat()))
      .map(([a, at, edit]) => [a, edited(a, at, edit)]),
  },
  { weight: 1, arbitrary: fc.tuple(schema, schema) },
);

const ajv = new Ajv2020({ strict: false, validateSchema: false, addUsedSchema: false, code: { optimize: false } });

function validatorOf(Root: unknown): (value: unknown) => boolean | undefined {
  const validate = ajv.compile({ ...ref('Root'), ...models({ Root }) });
  return (value) => {
    try {
      return validate(value);
    } catch (error) {
      // Ajv's own code fails where patternProperties follows some conditions; it then has no verdict.
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
}

it('calls no change compatible that Ajv can refute with a value', { timeout: 600_000 }, () => {
  let compatible = 0;
  const property = fc.property(pair, fc.boolean(), ([first, second], swap) => {
    const [narrow, wide] = swap ? [second, first] : [first, second];
    const [narrowModels, wideModels] = [models({ Root: narrow }), models({ Root: wide })];
    const asRequest = diffDocuments(accepting(ref('Root'), narrowModels), accepting(ref('Root'), wideModels));
    const asResponse = diffDocuments(answering(ref('Root'), wideModels), answering(ref('Root'), narrowModels));
    const passed = [asRequest, asResponse].filter((differences) => !differences.some(({ breaking }) => breaking));
    if (passed.length === 0) return;
    compatible += 1;

    const [isSent, isTaken] = [validatorOf(narrow), validatorOf(wide)];
    const refuting = values
      .filter((value) => isSent(value) === true && isTaken(value) === false)
      .map((value) => JSON.stringify(value));
    // The one convention: callers did not already send a name that is only now declared.
    const added = passed.includes(asResponse)
      ? []
      : asRequest.filter(({ text }) => text.endsWith('An optional field was added.'));
    expect(refuting.filter((text) => !added.some(({ field }) => text.includes(`"${field.at(-1)}":`)))).toEqual([]);
  });
  fc.assert(property, { seed, numRuns });
  expect(compatible).toBeGreaterThan(numRuns / 3);
  expect(compatible).toBeLessThan(numRuns * 0.9);
});

it('lets any schema stay as it is while something beside it widens', () => {
  const property = fc.property(schema, (Root) => {
    const document = (maxLength: number): object => accepting({ ...Root, maxLength }, models({ Root }));
    expect(diffDocuments(document(5), document(6)).filter(({ breaking }) => breaking)).toEqual([]);
  });
  fc.assert(property, { seed, numRuns });
}, 60_000);
