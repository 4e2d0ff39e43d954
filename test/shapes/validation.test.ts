import 'reflect-metadata';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { convertTo, populateWith, Problem } from 'keelson';
import { describe, expect, it } from 'vitest';
import { dto, faultsOf, serve } from './dto.js';

class Place {
  @v.IsString() city!: string;
}
class Cash {
  @v.Equals('cash') method!: 'cash';
}
class Card {
  @v.Equals('card') method!: 'card';
  @v.IsString() token!: string;
}
const subTypes = [
  { name: 'cash', value: Cash },
  { name: 'card', value: Card },
];
const nested = () => [v.ValidateNested(), Type(() => Place)];
const list = () => [v.ValidateNested({ each: true }), Type(() => Place)];
const union = () => [
  v.ValidateNested(),
  Type(() => Object, { discriminator: { property: 'method', subTypes }, keepDiscriminatorProperty: true }),
];
const date = () => [v.IsDate(), Type(() => Date)];

describe('where Keelson is stricter than the two libraries', () => {
  it.each([
    ['an absent nested model', nested, undefined, { '/value': 'required' }],
    ['a list for a nested model', nested, [], { '/value': 'isObject' }],
    ['one model for a list', list, { city: 'Bern' }, { '/value': 'isArray' }],
    ['a list inside a list of models', list, [[{ city: 'Bern' }]], { '/value/0': 'isObject' }],
    ['an unknown discriminator', union, { method: 'barter' }, { '/value/method': 'isIn' }],
    ['an absent discriminator', union, { token: 't' }, { '/value/method': 'required' }],
    ['a day that does not exist', date, '2025-02-30', { '/value': 'isDate' }],
    ['a time without an offset', date, '2025-02-03T10:00:00', { '/value': 'isDate' }],
    ['a date in words', date, 'March 3, 2025', { '/value': 'isDate' }],
    ['a number for a date', date, 1700000000000, { '/value': 'isDate' }],
    ['an unsafe integer', () => [v.IsInt()], 2 ** 53, { '/value': 'isInt' }],
    ['an unsafe integer in a list', () => [v.IsInt({ each: true })], [1, -(2 ** 53)], { '/value': 'isInt' }],
    ['text that @Type would coerce', () => [v.IsInt(), Type(() => Number)], '2', { '/value': 'isInt' }],
    ['text under @Type alone', () => [v.Allow(), Type(() => Boolean)], 'false', { '/value': 'isBoolean' }],
  ])('refuses %s, which they accept', async (_, decorators, value, codes) => {
    const model = dto({ value: decorators() });
    expect(await v.validate(plainToInstance(model, { value }), { forbidUnknownValues: false })).toEqual([]);
    expect((await serve(model)({ value })).codes).toEqual(codes);
  });

  it('refuses a value on which a built-in validator throws', async () => {
    const model = dto({ value: [v.IsNumber({ maxDecimalPlaces: 2 })] });
    expect(() => v.validateSync(plainToInstance(model, { value: 1e-7 }))).toThrow();
    expect((await serve(model)({ value: 1e-7 })).codes).toEqual({ '/value': 'isNumber' });
  });

  it('refuses null for a nested model or among a list of them', async () => {
    const call = serve(dto({ one: nested(), many: list(), pay: union() }));
    const { codes } = await call({ one: null, many: [null], pay: null });
    expect(codes).toEqual({ '/one': 'isObject', '/many/0': 'isObject', '/pay': 'isObject' });
  });

  it('refuses a value on which a transform throws', async () => {
    const call = serve(dto({ value: [v.IsString(), Transform(({ value }) => value.trim())] }));
    expect((await call({ value: 5 })).codes).toEqual({ '/value': 'transform' });
  });
});

describe('dates', () => {
  it.each([
    ['2024-02-29', '2024-02-29T00:00:00.000Z'],
    ['2025-03-01T10:30+02:00', '2025-03-01T08:30:00.000Z'],
    ['2025-03-01T00:00:01.23456-0530', '2025-03-01T05:30:01.234Z'],
    ['0099-12-31T23:59:59Z', '0099-12-31T23:59:59.000Z'],
  ])('reads %s and answers in UTC with milliseconds', async (sent, answered) => {
    const model = dto({ at: [v.IsDate()] });
    model.returns = model;
    const { body, received } = await serve(model)({ at: sent });
    expect([received.at, body.at]).toEqual([new Date(answered), answered]);
  });

  it.each(['2025-02-29', '2025-13-01', '2025-01-00', '2025-01-01T24:00:00Z', '9999-12-31T23:00:00-05:00', '', '2025'])(
    'refuses "%s", also where a transform would make a Date of it',
    async (at) => {
      expect((await serve(dto({ at: date() }))({ at })).status).toBe(400);
      if (at.length < 10) return;
      const lenient = dto({ at: [v.IsDate(), Transform(({ value }) => new Date(value))] });
      expect((await serve(lenient)({ at })).status).toBe(400);
    },
  );
});

describe('keys that are not fields', () => {
  const model = () => dto({ postalCode: [v.IsString()], giftNote: [v.IsOptional(), v.IsString()] });

  it('never reach the handler', async () => {
    const { received } = await serve(model())({ postalCode: '1', admin: true, PostalCode: '2' });
    expect({ ...received }).toEqual({ postalCode: '1' });
  });

  it.each(['gift_note', 'Gift Note', 'GIFT-NOTE'])('are refused as a misspelling: %s', async (key) => {
    const { errors } = await serve(model())({ postalCode: '1', [key]: 'x' });
    expect(errors).toEqual([
      { pointer: '/giftNote', code: 'misspelled', detail: expect.stringContaining('"giftNote"') },
    ]);
  });

  it('give one error where a required field is misspelt', async () => {
    const { codes, errors } = await serve(model(), { unknownFields: 'reject' })({ postal_code: '1', 'a/b~': 1 });
    expect(codes).toEqual({ '/postalCode': 'misspelled', '/a~1b~0': 'unknown_field' });
    expect(errors).toHaveLength(2);
  });

  it('may be named like the members of every object, and so may fields', async () => {
    const odd = dto({ toString: [v.IsOptional(), v.IsString()], proto: [Expose({ name: '__proto__' }), v.IsInt()] });
    odd.returns = odd;
    const call = serve(odd);
    expect((await call({})).codes).toEqual({ '/__proto__': 'required' });
    const { body } = await call(JSON.parse('{"__proto__":3,"toString":"x","constructor":{"name":1}}'));
    expect(JSON.stringify(body)).toBe('{"toString":"x","__proto__":3}');
    expect(JSON.stringify((await call(JSON.parse('{"__proto__":3}'))).body)).toBe('{"__proto__":3}');
  });
});

describe('errors', () => {
  it('are one a field: the type first, then in the order written', async () => {
    const call = serve(dto({ code: [v.Length(3, 5), v.IsUppercase(), v.IsString()] }));
    expect((await call({ code: 1 })).codes).toEqual({ '/code': 'isString' });
    expect((await call({ code: 'a' })).codes).toEqual({ '/code': 'isLength' });
  });

  it("keep the author's text, and the caller's value as text", async () => {
    const call = serve(dto({ code: [v.MinLength(30, { message: '$property: "$value" is under $constraint1' })] }));
    expect((await call({ code: '$& $property' })).errors[0].detail).toBe('code: "$& $property" is under 30');
  });

  it('stop validation at the limit', async () => {
    let judged = 0;
    const counted = dto({ n: [Transform(({ value }) => (judged++, value)), v.IsInt()] });
    const call = serve(dto({ items: [v.ValidateNested({ each: true }), Type(() => counted)] }));
    const { errors, body } = await call({ items: Array(5000).fill({ n: 'x' }) });
    expect([errors.length, judged]).toEqual([100, 100]);
    expect(body.detail).toContain('at least 100');
  });
});

describe('custom validators', () => {
  const custom = (validate, name = 'custom') => v.ValidateBy({ name, validator: { validate } });

  it('get real instances, also when named like a built-in one', async () => {
    const model = dto({
      place: nested(),
      city: [custom((value, { object }) => object.place instanceof Place && value === object.place.city, 'matches')],
    });
    const call = serve(model);
    expect((await call({ place: { city: 'Bern' }, city: 'Bern' })).status).toBe(204);
    expect((await call({ place: { city: 'Bern' }, city: 'Chur' })).codes).toEqual({ '/city': 'matches' });
  });

  it('fail the call with a 500 when they throw on a valid payload, and refuse it with their own Problem', async () => {
    const call = serve(
      dto({
        n: [
          v.IsInt(),
          custom(async (n) => Promise.reject(n ? new Problem({ status: 409, code: 'taken' }) : new Error('down'))),
        ],
      }),
    );
    expect([(await call({ n: 0 })).status, (await call({ n: 1 })).status]).toEqual([500, 409]);
  });

  it('may take the other rules for granted', async () => {
    const call = serve(dto({ place: nested(), n: [v.ValidateIf((model) => model.place.city === 'Bern'), v.IsInt()] }));
    expect((await call({})).codes).toEqual({ '/place': 'required' });
  });
});

describe('initialisers', () => {
  class Options {
    @v.IsInt() size = 5;
  }
  class Search {
    @v.IsOptional() @v.IsInt() limit?: number | null = 20;
    @v.IsString({ each: true }) tags: string[] = [];
    @v.IsNotEmpty() text = '';
    @v.ValidateNested() @Type(() => Options) options = new Options();
    @Expose({ name: 'page_no' }) @v.IsInt() page = 1;
  }
  const call = serve(Search);

  it('fill absence only, afresh for each call', async () => {
    const { received } = await call({ text: 'a' });
    expect(received).toEqual({ limit: 20, tags: [], text: 'a', options: { size: 5 }, page: 1 });
    expect(received.options).toBeInstanceOf(Options);
    received.tags.push('mine');
    expect((await call({ text: 'a', limit: null })).received).toMatchObject({ limit: null, tags: [] });
  });

  it('leave a field required if its rules refuse them', async () => {
    expect((await call({})).codes).toEqual({ '/text': 'required' });
  });

  it('are told from the undefined that useDefineForClassFields writes', async () => {
    const defined = serve(dto({ a: [v.IsInt()], b: [v.IsInt()] }, { initial: { a: undefined, b: 2 } }));
    expect((await defined({})).codes).toEqual({ '/a': 'required' });
  });
});

describe('responses', () => {
  class Account {
    @Expose({ name: 'user_name' }) @v.IsString() userName!: string;
    @Exclude({ toPlainOnly: true }) @v.IsString() password!: string;
    @v.IsOptional() @Transform(({ value }) => value.toUpperCase(), { toPlainOnly: true }) code?: string | null;
    @v.IsOptional() @Type(() => Place) place?: Place;
    @Expose() get initial(): string {
      return this.userName[0];
    }
    static readonly returns = Account;
  }

  it('follow @Expose, @Exclude and @Transform', async () => {
    const call = serve(Account);
    const { body, received } = await call({ user_name: 'jo', password: 'p', code: 'ab', initial: 'z' });
    expect(received.password).toBe('p');
    expect(body).toStrictEqual({ user_name: 'jo', code: 'AB', initial: 'j' });
    expect((await call({ user_name: 'jo', password: 'p', code: null })).body.code).toBeNull();
  });

  it('hold nothing undeclared, even where the handler returns a list for a model', async () => {
    const call = serve(Account, { answer: () => ({ secret: 1, place: [{ city: 'Bern', secret: 2 }] }) });
    expect((await call({ user_name: 'jo', password: 'p' })).body).toStrictEqual({ place: [{ city: 'Bern' }] });
  });

  it('name the branch of an instance whose class does not declare the discriminator', async () => {
    const [Cat, Dog] = [dto({ lives: [v.IsInt()] }), dto({ tricks: [v.IsInt()] })];
    const subTypes = [
      { name: 'cat', value: Cat },
      { name: 'dog', value: Dog },
    ];
    const model = dto({
      pet: [v.ValidateNested(), Type(() => Object, { discriminator: { property: 'kind', subTypes } })],
    });
    model.returns = model;
    const { body, received } = await serve(model, { unknownFields: 'reject' })({ pet: { kind: 'dog', tricks: 2 } });
    expect([received.pet instanceof Dog, { ...received.pet }]).toEqual([true, { tricks: 2 }]);
    expect(body).toEqual({ pet: { kind: 'dog', tricks: 2 } });
  });
});

describe('values from a path or a query', () => {
  class Find {
    @v.IsInt() id!: number;
    @v.IsOptional() @v.IsBoolean() open?: boolean;
    @v.IsOptional() @v.IsNumber({}, { each: true }) sizes?: number[];
    @v.IsOptional() @v.IsIn([1, 'all']) page?: 1 | 'all';
    @v.IsOptional() @Transform(({ value }) => value === 'true', { toClassOnly: true }) @v.IsBoolean() nest?: boolean;
    @v.IsOptional()
    @Transform(({ value }) => value.split(','), { toClassOnly: true })
    @v.IsInt({ each: true })
    ids?: number[];
    static readonly returns = Find;
  }

  it('are parsed by type, strictly, and after a transform that expects the text', async () => {
    const { api } = serve(Find, { message: { route: 'GET /things/{id}' } });
    const { url } = await api.listen({ port: 0 });
    const get = async (path) => (await fetch(url + path)).json();
    try {
      expect(await get('/things/7?id=8&open=false&sizes=1.5&page=1&nest=true&ids=1,2')).toEqual({
        id: 7,
        open: false,
        sizes: [1.5],
        page: 1,
        nest: true,
        ids: [1, 2],
      });
      for (const path of [
        '2x',
        '1.5',
        '0x10',
        '9007199254740993',
        '1?open=no',
        '1?open=true&open=true',
        '1?sizes=',
        '1?sizes=1e999',
      ]) {
        expect((await get(`/things/${path}`)).code, path).toBe('validation_failed');
      }
    } finally {
      await api.close();
    }
  });
});

describe('what is not supported stops startup by name', () => {
  class Unregistered {
    validate = () => true;
  }
  it.each([
    ['@ValidatePromise', () => [v.ValidatePromise()]],
    ['@Expose({ groups })', () => [Expose({ groups: ['admin'] })]],
    ['@Expose({ since, until })', () => [Expose({ since: 2 })]],
    ['@Transform({ groups })', () => [Transform(({ value }) => value, { groups: ['admin'] })]],
    ['@Type() without a function', () => [Type()]],
    ['@Type that depends on the payload', () => [Type((help) => help.object.type)]],
    ['@Type(() => Buffer)', () => [Type(() => Buffer)]],
    ['import each other', () => [Type(() => undefined)]],
    ['Add @Type(() => TheClass)', () => [v.ValidateNested()]],
    ['lacks @ValidatorConstraint()', () => [v.Validate(Unregistered)]],
    ['Map or Set', () => [Type(() => Place), Reflect.metadata('design:type', Map)]],
    ['no decorator says so', () => [...nested(), Reflect.metadata('design:type', Array)]],
  ])('%s', (text, decorators) => {
    const faults = faultsOf(dto({ value: decorators() }));
    expect(faults).toContain('Dto.value:');
    expect(faults).toContain(text);
  });
});

describe('convertTo and populateWith', () => {
  const Trip = dto(
    { to: nested(), stops: list(), pay: union(), at: date(), note: [v.IsOptional()] },
    { initial: { note: 'none' } },
  );
  const source = () => ({
    to: { city: 'Bern', id: 1 },
    stops: [{ city: 'Chur' }],
    pay: { method: 'cash' },
    at: new Date(0),
    id: 2,
  });

  it('make real instances from same-named fields, and share nothing with the source', () => {
    const from = source();
    const trip = convertTo(Trip, from);
    expect(trip).toEqual({
      to: { city: 'Bern' },
      stops: [{ city: 'Chur' }],
      pay: { method: 'cash' },
      at: new Date(0),
      note: 'none',
    });
    expect([trip, trip.to, trip.stops[0], trip.pay].map((one) => one.constructor)).toEqual([Trip, Place, Place, Cash]);
    expect(trip.at).not.toBe(from.at);
  });

  it('copy null, and leave what the source lacks', () => {
    const trip = convertTo(Trip, source());
    expect(populateWith(trip, { note: null, to: undefined })).toBe(trip);
    expect(trip).toMatchObject({ note: null, to: { city: 'Bern' } });
  });
});
