import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { change, type Api } from 'keelson';
import { verify } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { modelWith } from '../samples/samples-of.js';
import { returning, taking } from './api-with.js';

/** Without random payloads, so that what is found is found by construction. */
const failuresOf = (api: Api) => verify(api, { runs: 0 }).failures;
const each = { each: true };

describe('a changed rule', () => {
  it.each<[string, PropertyDecorator[], PropertyDecorator[], unknown]>([
    ['a maximum off by one', [v.IsInt(), v.Max(7300)], [v.IsInt(), v.Max(7299)], 7300],
    ['a minimum off by one', [v.IsInt(), v.Min(0)], [v.IsPositive()], 0],
    ['a length off by one', [v.MaxLength(12)], [v.MaxLength(11)], 'a'.repeat(12)],
    ['a first length bound', [v.IsString()], [v.MaxLength(70_000)], 'a'.repeat(70_001)],
    ['an empty string', [v.IsString()], [v.IsString(), v.IsNotEmpty()], ''],
    ['Unicode', [v.Length(1, 5)], [v.IsByteLength(1, 15)], '😀😀😀😀'],
    ['a reserved word', [v.IsString()], [v.IsString(), v.IsNotIn(['root'])], 'root'],
    ['an enum value', [v.IsIn(['a', 'b', 'c'])], [v.IsString(), v.Matches(/[ab]/)], 'c'],
    ['an empty list', [v.IsInt(each), v.IsArray()], [v.IsInt(each), v.ArrayNotEmpty()], []],
    ['a list off by one', [v.IsInt(each), v.ArrayMaxSize(4)], [v.IsInt(each), v.ArrayMaxSize(3)], [0, 0, 0, 0]],
    ['a repeated item', [v.IsBoolean(each), v.IsArray()], [v.IsBoolean(each), v.ArrayUnique()], [false, false]],
    ['a format', [v.IsUUID()], [v.IsUUID('4')], expect.not.stringMatching(/^.{14}4/)],
  ])('is found on both sides, and shrunk: %s', (_, wide, narrow, value) => {
    const [Tight, Loose] = [modelWith(...narrow), modelWith(...wide)];
    const up = taking(Tight, [change(Tight, 'Why.').replaced(modelWith(...wide), ['value'])]);
    expect(failuresOf(up)).toMatchObject([
      { side: 'request', version: '1.0.0', pointer: '/value', payload: { value } },
    ]);
    const down = returning(Loose, [change(Loose, 'Why.').replaced(modelWith(...narrow), ['value'])]);
    expect(failuresOf(down)).toMatchObject([{ side: 'response', version: '1.0.0', payload: { value } }]);
  });

  it('passes where it is wider in requests, or narrower in responses', () => {
    const [Loose, Tight] = [modelWith(v.MaxLength(9)), modelWith(v.MaxLength(3))];
    const old = modelWith(v.MaxLength(5));
    expect(failuresOf(taking(Loose, [change(Loose, 'Why.').replaced(old, ['value'])]))).toEqual([]);
    expect(failuresOf(returning(Tight, [change(Tight, 'Why.').replaced(old, ['value'])]))).toEqual([]);
  });
});

describe('a faulty function', () => {
  it('is found when it does not round', () => {
    class Price {
      @v.IsNumber({ maxDecimalPlaces: 2 }) @v.Min(0) @v.Max(100) price!: number;
    }
    class Line {
      @v.IsInt() @v.Min(0) cents!: number;
    }
    const api = taking(Line, [
      change(Line, 'Cents.').replaced(Price, ['cents'], { up: ({ price }) => ({ cents: price * 100 }) }),
    ]);
    const [failure, ...others] = failuresOf(api);
    expect(others).toEqual([]);
    expect(failure).toMatchObject({
      change: "Version 2.0.0, change(Line).replaced(Price, ['cents'])",
      code: 'conversion_failed',
      detail: expect.stringContaining('a fraction'),
    });
    expect(Number.isInteger((failure?.payload as Price).price * 100)).toBe(false);
  });

  it('is found when it leaves too many decimals', () => {
    class Price {
      @v.IsNumber({ maxDecimalPlaces: 2 }) price!: number;
    }
    class Line {
      @v.IsInt() @v.Min(0) @v.Max(10_000) cents!: number;
    }
    const down = ({ cents }: Line): Price => ({ price: cents * 0.01 });
    expect(failuresOf(returning(Line, [change(Line, 'Cents.').replaced(Price, ['cents'], { down })]))).toMatchObject([
      { code: 'isNumber', pointer: '/price' },
    ]);
  });

  it('is found when it forgets null', () => {
    class Tags {
      @v.IsOptional() @v.IsString() tags?: string;
    }
    class Post {
      @v.IsString() title!: string;
      @v.IsArray() @v.IsString(each) list!: string[];
    }
    const api = taking(Post, [
      change(Post, 'A list.').replaced(Tags, ['list'], { up: ({ tags = '' }) => ({ list: tags.split(',') }) }),
    ]);
    expect(failuresOf(api)).toMatchObject([
      { payload: { title: '', tags: null }, detail: expect.stringMatching(/"up" threw TypeError/) },
    ]);
  });

  it('is found when it lacks an enum case', () => {
    class Active {
      @v.IsBoolean() active!: boolean;
    }
    class Account {
      @v.IsIn(['open', 'frozen', 'closed']) state!: string;
    }
    const down = ({ state }: Account): Active => ({ active: { open: true, closed: false }[state] as boolean });
    expect(
      failuresOf(returning(Account, [change(Account, 'States.').replaced(Active, ['state'], { down })])),
    ).toMatchObject([{ payload: { state: 'frozen' }, code: 'conversion_failed' }]);
  });

  it('is found when it takes the first item of an empty list', () => {
    class One {
      @v.IsEmail() email!: string;
    }
    class User {
      @v.IsArray() @v.IsEmail({}, each) emails!: string[];
    }
    const down = ({ emails }: User): One => ({ email: emails[0] as string });
    expect(failuresOf(returning(User, [change(User, 'Many.').replaced(One, ['emails'], { down })]))).toMatchObject([
      { payload: { emails: [] } },
    ]);
  });

  it('is found when only two fields at their bounds together show it', () => {
    class Whole {
      @v.MaxLength(20) name!: string;
    }
    class Person {
      @v.MaxLength(10) first!: string;
      @v.MaxLength(10) last!: string;
    }
    const down = ({ first, last }: Person): Whole => ({ name: `${first} ${last}` });
    expect(
      failuresOf(returning(Person, [change(Person, 'Parts.').replaced(Whole, ['first', 'last'], { down })])),
    ).toMatchObject([{ payload: { first: 'a'.repeat(10), last: 'a'.repeat(10) }, code: 'maxLength' }]);
  });

  it('is found in a union branch inside a list inside a model', () => {
    class Cash {
      @v.IsOptional() @v.IsString() note?: string;
    }
    class Card {
      @v.IsInt() @v.Min(1) @v.Max(12) month!: number;
    }
    class MonthIndex {
      @v.IsInt() @v.Min(0) @v.Max(11) index!: number;
    }
    const subTypes = [
      { name: 'cash', value: Cash },
      { name: 'card', value: Card },
    ];
    class Wallet {
      @v.ValidateNested(each) @Type(() => Object, { discriminator: { property: 'by', subTypes } }) means!: object[];
    }
    class Pay {
      @v.IsOptional() @v.ValidateNested() @Type(() => Wallet) wallet?: Wallet;
    }
    const api = taking(
      Pay,
      [change(Card, 'From 1.').replaced(MonthIndex, ['month'], { up: ({ index }) => ({ month: index }) })],
      [change(Wallet, 'Why.').renamed('methods', 'means')],
    );
    const [failure, ...others] = failuresOf(api);
    expect(others).toEqual([]);
    expect(failure?.payload).toEqual({ wallet: { methods: [{ by: 'card', index: 0 }] } });
    expect(failure).toMatchObject({
      change: "Version 2.0.0, change(Card).replaced(MonthIndex, ['month'])",
      pointer: '/wallet/means/0/month',
      converted: { wallet: { means: [{ by: 'card', month: 0 }] } },
    });
  });

  it('is found when it breaks a rule that reads a sibling', () => {
    class Nights {
      @v.IsInt() @v.Min(0) @v.Max(30) nights!: number;
    }
    class Stay {
      @v.IsInt() from!: number;
      @v.IsInt()
      @v.ValidateBy({ name: 'after', validator: { validate: (to, args) => to > (args?.object as Stay).from } })
      to!: number;
    }
    const api = taking(Stay, [
      change(Stay, 'Why.').replaced(Nights, ['from', 'to'], { up: ({ nights }) => ({ from: 0, to: nights }) }),
    ]);
    expect(failuresOf(api)).toMatchObject([
      { payload: { nights: 0 }, code: 'after', change: expect.stringMatching(/Nights/) },
    ]);
  });
});

describe('a model that holds itself', () => {
  it('has a fault found at the top, where the payload is smallest', () => {
    class Node {
      @v.MaxLength(4) label!: string;
      @v.IsOptional() @v.ValidateNested() @Type(() => Node) next?: Node;
    }
    class Label {
      @v.MaxLength(5) label!: string;
    }
    const { failures } = verify(taking(Node, [change(Node, 'Why.').replaced(Label, ['label'])]));
    expect(failures.map(({ payload }) => payload)).toEqual([{ label: 'aaaaa' }]);
  });
});

describe('a field that may be blank on one side only', () => {
  const [optional, required] = [[v.IsOptional(), v.IsInt()], [v.IsInt()]];
  const handOn = (fields: object): object => fields;

  it('is found in requests and in responses', () => {
    const [Strict, Lax] = [modelWith(...required), modelWith(...optional)];
    const up = taking(Strict, [change(Strict, 'Why.').replaced(modelWith(...optional), ['value'], { up: handOn })]);
    const down = returning(Lax, [change(Lax, 'Why.').replaced(modelWith(...required), ['value'], { down: handOn })]);
    expect([...failuresOf(up), ...failuresOf(down)].map(({ payload }) => payload)).toEqual([{}, {}]);
  });
});

describe('a nested model without @ValidateNested', () => {
  it('is sent empty, as callers can, so that checking it later is found', () => {
    const Part = modelWith(v.IsString());
    const [Unchecked, Send] = [
      modelWith(Type(() => Part)),
      modelWith(
        Type(() => Part),
        v.ValidateNested(),
      ),
    ];
    expect(failuresOf(taking(Send, [change(Send, 'Why.').replaced(Unchecked, ['value'])]))).toMatchObject([
      { payload: { value: {} }, pointer: '/value/value', code: 'required' },
    ]);
  });
});
