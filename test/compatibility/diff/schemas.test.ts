import { describe, expect, it } from 'vitest';
import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';
import { accepting, answering, breaks, models, ref } from './documents.js';

const [string, integer, number] = [{ type: 'string' }, { type: 'integer' }, { type: 'number' }];
const object = (properties: object, rest: object = {}): object => ({ type: 'object', properties, ...rest });
const tagged = (kind: string, rest: object = {}): object =>
  object({ kind: { const: kind }, ...rest }, { required: ['kind'] });
const closed = { additionalProperties: false };
const ifA = { properties: { a: { const: 1 } }, required: ['a'] };
const v30 = { openapi: '3.0.3' };

describe('a schema that allows strictly less', () => {
  it.each<[string, unknown, unknown]>([
    ['number (with a fraction)', integer, number],
    ['type null', string, { type: ['string', 'null'] }],
    ['type null', string, { type: 'string', nullable: true }],
    ['type null', object({}), { oneOf: [{ type: 'null' }, object({})] }],
    ['type null', { allOf: [string] }, { allOf: [string], nullable: true }],
    ['A value here', false, true],
    ['value "b"', { const: 'a' }, { enum: ['a', 'b'] }],
    ['enum ["a"]', { ...string, enum: ['a'] }, string],
    ['enum', { enum: ['ab'] }, { ...string, pattern: '^a', maxLength: 2 }],
    ['minimum changed', { ...number, exclusiveMinimum: 1 }, { ...number, minimum: 1 }],
    ['maximum changed', { maximum: 1, exclusiveMaximum: true }, { maximum: 1 }],
    ['multipleOf', { multipleOf: 0.3 }, { multipleOf: 0.1 }],
    ['format', { ...integer, format: 'int32' }, { ...integer, format: 'int64' }],
    ['format', { ...string, format: 'uuid' }, string],
    ['maxLength', { allOf: [{ maxLength: 9 }, { maxLength: 3 }] }, { maxLength: 4 }],
    ['pattern', { pattern: '^a' }, { pattern: '.*' }],
    ['contentEncoding', { contentEncoding: 'base64' }, {}],
    ['contentMediaType', { contentMediaType: 'image/png' }, {}],
    ['contentSchema', { contentSchema: integer }, { contentSchema: number }],
    ['[]: ', { items: integer }, { items: number }],
    ['[1]: ', { prefixItems: [number, integer], items: number }, { items: number }],
    ['uniqueItems', { uniqueItems: true }, { uniqueItems: false }],
    ['contains', { contains: integer }, { contains: number }],
    ['minContains', { contains: integer, minContains: 2 }, { contains: integer }],
    ['maxContains', { contains: integer, maxContains: 2 }, { contains: integer, maxContains: 3 }],
    ['[]: ', { prefixItems: [string], unevaluatedItems: false }, { prefixItems: [string] }],
    ['a: The field', object({ a: string }, { required: ['a'] }), object({ a: string })],
    ['a: A required field', object({ a: string }, { required: ['a'] }), object({})],
    ['b: The field', object({ a: string }, closed), object({ a: string, b: string }, closed)],
    ['Undeclared fields', object({ a: string }, closed), object({ a: string })],
    ['Undeclared fields', { allOf: [object({ a: string })], unevaluatedProperties: false }, object({ a: string })],
    ['*: ', { additionalProperties: integer }, { additionalProperties: number }],
    ['a: ', object({ a: integer }, { additionalProperties: number }), object({}, { additionalProperties: number })],
    ['patternProperties', { patternProperties: { '^x': integer } }, { patternProperties: { '^x': number } }],
    ['propertyNames', { propertyNames: { maxLength: 2 } }, { propertyNames: { maxLength: 3 } }],
    ['minProperties', { minProperties: 2 }, { minProperties: 1 }],
    ['dependentRequired', { dependentRequired: { a: ['b', 'c'] } }, { dependentRequired: { a: ['b'] } }],
    ['dependentSchemas', { dependentSchemas: { a: { maxProperties: 2 } } }, {}],
    ['if/then/else', { if: ifA, then: { required: ['b', 'c'] } }, { if: ifA, then: { required: ['b'] } }],
    ['"not"', { not: { enum: [1, 2] } }, { not: { enum: [1] } }],
    ['kind "c"', { oneOf: [tagged('a'), tagged('b')] }, { oneOf: [tagged('c'), tagged('b'), tagged('a')] }],
    [
      'n: ',
      { oneOf: [tagged('a', { n: integer }), tagged('b')] },
      { oneOf: [tagged('b'), tagged('a', { n: number })] },
    ],
    ['bark', { anyOf: [object({ bark: string })] }, { anyOf: [object({ bark: string }), object({ meow: string })] }],
    ['rule "isEven"', { 'x-keelson-rules': ['isEven', { a: 1 }] }, { 'x-keelson-rules': [{ a: 1 }] }],
  ])('breaks a request or, undone, a response, and is named by %s (%#)', (named, narrow, wide) => {
    expect(breaks(accepting(wide), accepting(narrow)).join()).toContain(named);
    expect(breaks(answering(narrow), answering(wide)).join()).toContain(named);
    expect(breaks(accepting(narrow), accepting(wide))).toEqual([]);
    expect(breaks(answering(wide), answering(narrow))).toEqual([]);
  });
});

it.each<[unknown, unknown]>([
  [{ type: ['string', 'null'] }, { anyOf: [{ type: 'null' }, string] }],
  [{ enum: ['a', 'b'] }, { oneOf: [{ const: 'b' }, { const: 'a' }] }],
  [
    { format: 'byte', ...string },
    { contentEncoding: 'base64', ...string },
  ],
  [{ type: 'boolean' }, { enum: [false, true] }],
  [{ ...integer, exclusiveMinimum: 0, maximum: 2 }, { enum: [1, 2] }],
  [
    { ...integer, exclusiveMinimum: 0 },
    { ...integer, minimum: 1 },
  ],
  [object({ a: string, b: string }), { allOf: [object({ b: string }), object({ a: string })] }],
  [{ ...string, minimum: 3, maxItems: 1 }, string],
  [
    { oneOf: [object({ a: string }), object({ b: string })] },
    { oneOf: [object({ b: string }), object({ a: string })] },
  ],
  [
    { ...string, title: 'A', example: 1, 'x-owner': 'a', format: 'password' },
    { ...string, description: 'B' },
  ],
])('finds no difference between two spellings of one schema (%#)', (one, other) => {
  expect(diffDocuments(accepting(one), accepting(other))).toEqual([]);
  expect(diffDocuments(answering(one), answering(other))).toEqual([]);
});

it('compares a 3.0 document with a 3.1 one', () => {
  const old = accepting({ ...number, nullable: true, minimum: 0, exclusiveMinimum: true }, v30);
  expect(diffDocuments(old, accepting({ type: ['number', 'null'], exclusiveMinimum: 0 }))).toEqual([]);
});

describe('optional fields', () => {
  const [few, more] = [object({ a: string }), object({ a: string, b: string })];

  it('may be added to a request and a response, and dropped from an open request', () => {
    expect(diffDocuments(accepting(few), accepting(more))).toMatchObject([{ breaking: false, field: 'b' }]);
    expect(diffDocuments(answering(few), answering(more))).toMatchObject([{ breaking: false, field: 'b' }]);
    expect(diffDocuments(accepting(more), accepting(few))).toMatchObject([{ breaking: false, field: 'b' }]);
  });

  it('may be added inside a branch of a union', () => {
    const union = (rest: object): object => accepting({ oneOf: [tagged('a', rest), tagged('b'), { type: 'null' }] });
    expect(breaks(union({}), union({ b: string }))).toEqual([]);
  });

  it('may be added inside a branch that has shared fields beside it', () => {
    const union = (rest: object): object =>
      accepting(object({ id: string }, { oneOf: [tagged('a', rest), tagged('b')] }));
    expect(breaks(union({}), union({ b: string }))).toEqual([]);
  });

  it('may not be dropped from a response, or renamed in a request', () => {
    expect(breaks(answering(more), answering(few))).toEqual([
      '200 body application/json: b: An optional field was removed.',
    ]);
    expect(breaks(accepting(few), accepting(object({ b: string })))).toHaveLength(1);
  });
});

it('leaves readOnly fields out of requests and writeOnly ones out of responses', () => {
  const marked = (mark: string, rest = {}): object =>
    object({ a: { ...string, [mark]: true, ...rest } }, { required: ['a'] });
  const plain = object({ a: string }, { required: ['a'] });
  expect(breaks(accepting(object({})), accepting(marked('readOnly')))).toEqual([]);
  expect(breaks(accepting(marked('readOnly')), accepting(marked('readOnly', { maxLength: 1 })))).toEqual([]);
  expect(breaks(accepting(marked('readOnly')), accepting(plain)).join()).toContain('now required');
  expect(breaks(answering(marked('writeOnly')), answering(object({})))).toEqual([]);
  expect(breaks(answering(plain), answering(marked('writeOnly'))).join()).toContain('no longer required');
});

it('reports a changed default, but not as breaking', () => {
  expect(diffDocuments(accepting({ default: 1 }), accepting({ default: 2 }))).toMatchObject([
    { breaking: false, text: 'default changed from 1 to 2.' },
  ]);
});

it('sees that a new oneOf branch overlaps an old one', () => {
  expect(breaks(accepting({ oneOf: [integer] }), accepting({ oneOf: [integer, number] })).join()).toContain('oneOf');
});

it('trusts a discriminator to keep branches apart, and follows its tags', () => {
  const pets = (mapping: Record<string, string>, propertyName = 'kind'): object => {
    const Pet = { oneOf: Object.values(mapping).map(ref), discriminator: { propertyName, mapping } };
    const child = (field: string): object => ({ allOf: [ref('Pet'), object({ [field]: string })] });
    return accepting(ref('Pet'), models({ Pet, Dog: child('bark'), Cat: child('meow') }));
  };
  expect(breaks(pets({ dog: 'Dog' }), pets({ dog: 'Dog', cat: 'Cat' }))).toEqual([]);
  expect(breaks(pets({ dog: 'Dog', cat: 'Cat' }), pets({ dog: 'Dog' })).join()).toContain('kind "cat"');
  expect(breaks(pets({ dog: 'Dog' }), pets({ hound: 'Dog' })).join()).toContain('kind "dog"');
  expect(breaks(pets({ dog: 'Dog' }), pets({ dog: 'Dog' }, 'type')).join()).toContain('discriminator');
});

it('follows a discriminator on a base model to the models that extend it', () => {
  const pets = (root: string, maxLength: number): object => {
    const Pet = object({ kind: string }, { discriminator: { propertyName: 'kind' } });
    const Cat = { allOf: [ref('Pet'), object({ meow: { maxLength } })] };
    return accepting(ref(root), models({ Pet, Cat, Dog: { allOf: [ref('Pet')] } }));
  };
  expect(breaks(pets('Pet', 9), pets('Pet', 5))).toEqual([
    'body application/json: meow: maxLength changed from 9 to 5.',
  ]);
  expect(breaks(pets('Pet', 5), pets('Pet', 9))).toEqual([]);
  expect(breaks(pets('Dog', 9), pets('Dog', 5))).toEqual([]);
});

it('sees a change in an enum that contradicts its type', () => {
  expect(breaks(accepting({ ...string, enum: [1, 2] }), accepting({ ...string, enum: [1] })).join()).toContain('enum');
});

describe('what cannot be judged', () => {
  it.each<[string, unknown, unknown]>([
    ['pattern', '^a', '^[ab]'],
    ['maxWords', 1, 2],
    ['maxLength', '1', '2'],
    ['$ref', 'other.yaml#/A', 'other.yaml#/B'],
    ['$ref', '#/missing/a', '#/constructor'],
  ])('breaks when %s changes, and is no obstacle when it does not', (keyword, one, other) => {
    for (const document of [accepting, answering]) {
      const [found = ''] = breaks(document({ [keyword]: one }), document({ [keyword]: other }));
      expect(found).toContain(`${keyword} changed`);
      expect(found).toContain('cannot be judged');
    }
    expect(breaks(accepting({ [keyword]: one, ...string }), accepting({ [keyword]: one }))).toEqual([]);
  });

  it('breaks when an unknown keyword is dropped', () => {
    expect(breaks(accepting({ maxWords: 1 }), accepting({}))).toHaveLength(1);
  });

  it('gives up on a pattern that backtracks without end', () => {
    expect(breaks(accepting({ const: `${'a'.repeat(60)}!` }), accepting({ pattern: '^(a+)+$' }))).toHaveLength(1);
  });
});

describe('references', () => {
  it('follows escaped pointers and anchors, whatever the components are called', () => {
    const old = accepting(ref('a~1b%20~0c'), models({ 'a/b ~c': string }));
    const next = accepting({ $ref: '#text' }, models({ Other: { $anchor: 'text', ...string } }));
    expect(diffDocuments(old, next)).toEqual([]);
  });

  it('applies the siblings of $ref in 3.1 only', () => {
    const limited = (rest: object): object =>
      accepting({ ...ref('A'), maxLength: 1 }, { ...models({ A: string }), ...rest });
    expect(breaks(accepting(string), limited({}))).toHaveLength(1);
    expect(breaks(accepting(string), limited(v30))).toEqual([]);
  });

  it('reports a change in a recursive model once', () => {
    const tree = (size: object): object =>
      accepting(ref('Tree'), models({ Tree: object({ size, children: { type: 'array', items: ref('Tree') } }) }));
    expect(breaks(tree(integer), tree(number))).toEqual([]);
    expect(breaks(tree({ maximum: 9 }), tree({ maximum: 5 }))).toEqual([
      'body application/json: size: maximum changed from 9 to 5.',
    ]);
  });

  it('ends on a thousand models that refer to each other through unions', () => {
    const size = 1000;
    const web = (maxLength: number): object => {
      const schemas = Array.from({ length: size }, (_, at) => {
        const next = ref(`M${(at + 1) % size}`);
        const own = at === size - 1 ? { maxLength } : string;
        return [
          `M${at}`,
          object({ own, left: next, right: { anyOf: [next, { type: 'null' }] }, back: ref(`M${at >> 1}`) }),
        ];
      });
      return accepting(ref('M0'), models(Object.fromEntries(schemas)));
    };
    expect(breaks(web(5), web(6))).toEqual([]);
    expect(breaks(web(6), web(5)).map((text) => text.split('.own: ')[1])).toEqual(['maxLength changed from 6 to 5.']);
  }, 60_000);

  it('ends on a model with many conditions', () => {
    const conditions = (maxProperties: number): object => {
      const allOf = Array.from({ length: 30 }, (_, at) => ({
        if: { required: [`a${at}`] },
        then: { required: [`b${at}`] },
      }));
      return accepting({ allOf, maxProperties });
    };
    expect(breaks(conditions(9), conditions(8))).toEqual(['body application/json: maxProperties changed from 9 to 8.']);
  });
});
