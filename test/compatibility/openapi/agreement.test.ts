import { Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { patternOf } from '../../../src/compatibility/openapi/pattern-of.js';
import { decorator, decorators } from '../../shapes/decorators.js';
import { dto, serve } from '../../shapes/dto.js';
import { documentOf, validatorsOf } from './documented.js';

const scalars = [
  ...[undefined, null, true, false, 0, 1, -1, 3, 5, 6, 0.5, 19.99, 1.234, 2 ** 53, -(2 ** 53), 2 ** 53 - 1],
  ...['', 'x', 'a.b', 'axb', 'abcd', '😀', '😀😀😀', 'a\nb', 'ß', 'jörg@müller.de', '2025-02-30', {}, { a: null }],
];
const values = [
  ...scalars,
  ...scalars.slice(1).map((value) => [value]),
  [],
  [1, 1],
  ['x', 'x'],
  ['a', 'A'],
  [[]],
  [{}, {}],
];

/** Sends each value in every field, and lists where Ajv and the server differ. `excused` fields may be laxer in Ajv. */
async function disagreements(fields, tried, isExcused = (_schema) => false, options = {}) {
  const call = serve(dto(fields), { limits: { errors: 10_000 }, ...options });
  const document = documentOf(call.api);
  const validate = validatorsOf(document)('components', 'schemas', 'Call');
  const found = [];
  for (const value of tried) {
    const payload = Object.fromEntries(
      Object.keys(fields).flatMap((name) => (value === undefined ? [] : [[name, value]])),
    );
    const byServer = new Set((await call(payload)).errors.map(({ pointer }) => pointer.split('/')[1]));
    validate(payload);
    const byAjv = new Set(
      validate.errors?.map((error) => error.instancePath.split('/')[1] ?? error.params.missingProperty),
    );
    for (const name of Object.keys(fields)) {
      if (byServer.has(name) === byAjv.has(name)) continue;
      if (byServer.has(name) && isExcused(document.components.schemas.Call.properties[name])) continue;
      found.push(`${name}: only ${byAjv.has(name) ? 'Ajv' : 'the server'} refuses ${JSON.stringify(value)}`);
    }
  }
  return found;
}

const recordsARule = (schema) => JSON.stringify(schema).includes('x-keelson-rules');

describe('Ajv on the document', () => {
  const accepted = Object.values(decorators).flatMap(([, value]) => [value, [value]]);
  it.each([
    ['alone', (name) => [decorator(name)]],
    ['under @IsOptional', (name) => [v.IsOptional(), decorator(name)]],
    ['with each', (name) => [decorator(name, { each: true })]],
    ['with each in a list', (name) => [v.IsArray(), decorator(name, { each: true })]],
  ])('differs from the server for a built-in validator %s only by a recorded rule', async (_, decorate) => {
    const fields = Object.fromEntries(Object.keys(decorators).map((name) => [name, decorate(name)]));
    expect(await disagreements(fields, [...values, ...accepted], recordsARule)).toEqual([]);
  });

  it('agrees in full where JSON Schema can state the rules', async () => {
    const fields = {
      bounded: [v.IsString(), v.Length(1, 3), v.MaxLength(2), v.IsNotEmpty()],
      whole: [v.IsInt()],
      stepped: [v.IsInt(), v.Min(-1), v.Max(6), v.IsDivisibleBy(3), v.NotEquals(0)],
      twoPatterns: [v.Matches(/^a/), v.Contains('.'), v.NotContains('x')],
      optionalEnum: [v.IsOptional(), v.IsIn(['x', 3])],
      enumWithNull: [v.IsIn(['x', null])],
      nullButPresent: [v.ValidateIf((_, value) => value !== null), v.IsInt()],
      absentButNotNull: [v.ValidateIf((_, value) => value !== undefined), v.IsString()],
      anything: [v.Allow()],
      something: [v.IsDefined()],
      typedOnly: [Type(() => Number)],
      typedList: [v.IsArray(), Type(() => String)],
      unique: [v.IsArray(), v.ArrayUnique(), v.IsString({ each: true })],
      holding: [v.ArrayContains(['x']), v.ArrayNotContains([1]), v.ArrayMaxSize(1)],
      dates: [v.IsArray(), v.IsDate({ each: true })],
    };
    expect(await disagreements(fields, values)).toEqual([]);
  });

  it('takes the same dates and times', async () => {
    const days = [
      '2024-02-29',
      '2025-02-29',
      '1900-02-29',
      '2000-02-29',
      '2025-04-31',
      '2025-12-31',
      '2025-13-01',
      '2025-1-1',
    ];
    const times = [
      '',
      'T09:30Z',
      't09:30:00z',
      'T09:30:00',
      ' 09:30:00Z',
      'T24:00:00Z',
      'T23:59:60Z',
      'T09:30:00,5+01',
    ];
    const tried = days.flatMap((day) => [...times, 'T09:30:00.123456-0130', 'T09:30+24:00'].map((time) => day + time));
    expect(await disagreements({ at: [v.IsDate(), Type(() => Date)] }, [...tried, ...values])).toEqual([]);
  });

  it.each(['drop', 'reject'])('agrees on nested models and unions when unknown fields %s', async (unknownFields) => {
    const Part = dto({ size: [v.IsInt()] }, { name: 'Part' });
    const subTypes = [
      { name: 'part', value: Part },
      { name: 'none', value: dto({}, { name: 'None' }) },
    ];
    const union = () => Type(() => Object, { discriminator: { property: 'kind', subTypes } });
    const fields = {
      one: [v.ValidateNested(), Type(() => Part)],
      maybe: [v.IsOptional(), v.ValidateNested(), Type(() => Part)],
      many: [v.ValidateNested({ each: true }), Type(() => Part)],
      unchecked: [Type(() => Part)],
      either: [v.ValidateNested(), union()],
      eitherUnchecked: [v.IsOptional(), union()],
    };
    const objects = [{ size: 1 }, { size: 'x' }, { size: 1, more: 1 }].flatMap((one) => [
      one,
      ...['part', 'none', 'other'].map((kind) => ({ ...one, kind })),
    ]);
    const tried = [...values, ...objects, ...objects.map((one) => [one]), { kind: 'none' }];
    expect(await disagreements(fields, tried, undefined, { unknownFields })).toEqual([]);
  });

  it('refuses nothing that a transform, a condition or a flag lets through', async () => {
    const fields = {
      trimmed: [Transform(({ value }) => value.trim()), v.IsString(), v.MaxLength(1)],
      split: [Transform(({ value }) => value.split(',')), v.IsArray(), v.IsString({ each: true })],
      conditional: [v.ValidateIf((model) => model.trimmed === 'x'), v.IsInt()],
      anyCase: [v.Matches(/^x$/i)],
      twoUnits: [v.Matches(/^..$/)],
      byKey: [v.ArrayUnique((text) => text.toLowerCase()), v.IsString({ each: true })],
    };
    expect(await disagreements(fields, [...values, ' x ', 'X'], recordsARule)).toEqual([]);
  });
});

describe('a pattern', () => {
  it.each([/^[a-z\-_]+$/, '^\\d{3}\\-\\d$', /^\S+@\S+\.\S+$/, /^\p{L}+$/u, /^.*$/])('states %s', (expression) => {
    expect(patternOf(expression, undefined)).toBeDefined();
  });

  it('matches the same strings as its expression, or is not stated', () => {
    const atoms = [
      'a',
      '.',
      '\\S',
      '\\W',
      '[^a]',
      '\\-',
      '\\b',
      '\\B',
      '(?!a)',
      '(?=.)',
      '(a|.)',
      '(.+)',
      '|',
      '😀',
      '^',
      '$',
    ];
    const piece = fc.tuple(fc.constantFrom(...atoms), fc.constantFrom('', '', '*', '+', '?', '{2}', '+?'));
    const sources = fc.array(piece, { maxLength: 4 }).map((pieces) => `^${pieces.flat().join('')}$`);
    const texts = ['', 'a', '-', '😀', 'a😀', '😀a', '😀😀', 'a😀a', '😀-😀', 'aa', '\ud83d'];
    const agrees = (source) => {
      const pattern = patternOf(source, undefined);
      return (
        pattern === undefined ||
        texts.every((text) => new RegExp(pattern, 'u').test(text) === new RegExp(source).test(text))
      );
    };
    fc.assert(fc.property(sources, agrees), { seed: 4, numRuns: 10_000 });
  });
});
