import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { change } from 'keelson';
import { describe, expect, it } from 'vitest';
import { dto, faultsOf, serve } from '../shapes/dto.js';
import { chain, echo, either, many, one, text } from './models.js';

const maybe = () => [v.IsOptional(), v.IsString()];
const rule = (validate) => v.ValidateBy({ name: 'own', validator: { validate } });

describe('a function of .was()', () => {
  it('makes a field absent by returning undefined for it', async () => {
    const Member = echo({ phone: maybe() });
    const blank = (empty) => (model) => ({ phone: model.phone === empty ? undefined : model.phone });
    const was = change(Member, 'Why.').was(dto({ phone: maybe() }), { up: blank(''), down: blank(null) });
    const call = serve(Member, { versions: chain([was]) });
    expect({ ...(await call({ phone: '' }, '1.0.0')).received }).toStrictEqual({});
    expect((await call({ phone: null }, '1.0.0')).body).toStrictEqual({});
    expect((await call({ phone: '1' }, '1.0.0')).body).toStrictEqual({ phone: '1' });
  });

  it('does not do so with the unset fields of an instance', async () => {
    const Member = echo({ phone: text() });
    const Old = dto({ phone: text() }, { initial: { phone: undefined } });
    const call = serve(Member, { versions: chain([change(Member, 'Why.').was(Old, { down: () => new Old() })]) });
    expect((await call({ phone: '1' }, '1.0.0')).body).toEqual({ phone: '1' });
  });

  it('is at fault if it does so to a required field', async () => {
    const Member = dto({ phone: text() });
    const was = change(Member, 'Why.').was(dto({ phone: text() }), { up: () => ({ phone: undefined }) });
    const { status, logged } = await serve(Member, { versions: chain([was]) })({ phone: '1' }, '1.0.0');
    expect([status, logged]).toEqual([500, [expect.stringContaining('returned no "phone"')]]);
  });

  it('may convert a same-named nested model of another class', async () => {
    const Parcel = echo({ to: one(dto({ postalCode: text() })) });
    const was = change(Parcel, 'Why.').was(dto({ to: one(dto({ zip: text() })) }), {
      up: ({ to }) => ({ to: { postalCode: to.zip } }),
      down: ({ to }) => ({ to: { zip: to.postalCode } }),
    });
    const { received, body } = await serve(Parcel, { versions: chain([was]) })({ to: { zip: '1' } }, '1.0.0');
    expect([received.to.postalCode, body]).toEqual(['1', { to: { zip: '1' } }]);
  });
});

it('a request field that a nested old class would lose stops startup', () => {
  const Parcel = dto({ to: one(dto({ postalCode: maybe() })) });
  const Old = dto({ to: one(dto({ zip: text() }, { name: 'OldAddress' })) });
  const versions = chain([change(Parcel, 'Why.').replaced(Old, ['to'])]);
  expect(faultsOf(Parcel, { versions })).toContain('The request field OldAddress.zip would be dropped');
});

it('a frozen copy leaves older versions as they were when its field gets another name', async () => {
  const Address = dto({ postalCode: text() });
  const Parcel = echo({ stops: many(Address) });
  const versions = chain(
    [change(Address, 'Why.').renamed('zip', 'postalCode')],
    [
      change(Parcel, 'Why.').replaced(dto({ to: one(dto({ postalCode: text() })) }), ['stops'], {
        up: ({ to }) => ({ stops: [to] }),
        down: ({ stops }) => ({ to: stops[0] }),
      }),
    ],
  );
  const { received, body } = await serve(Parcel, { versions })({ to: { zip: '1' } }, '1.0.0');
  expect([received?.stops[0].postalCode, body]).toEqual(['1', { to: { zip: '1' } }]);
});

describe('an up', () => {
  const joining = (up, more = {}) => {
    const Post = dto({ title: text(), ...more });
    const Old = dto({ words: [v.IsString({ each: true })] });
    return serve(Post, { versions: chain([change(Post, 'Why.').replaced(Old, ['title'], { up })]) });
  };

  it('that fails on what lenient rules let through gives a 400', async () => {
    const { status, codes } = await joining(({ words }) => ({ title: words.join(' ') }))({ words: 'a' }, '1.0.0');
    expect([status, codes]).toEqual([400, { '/words': 'isArray' }]);
  });

  it('that finds nothing in an unchecked nested model gives a 400', async () => {
    const Author = dto({ name: text() });
    const up = ({ login }) => ({ name: login });
    const versions = chain([change(Author, 'Why.').replaced(dto({ login: text() }), ['name'], { up })]);
    const { status, codes } = await serve(dto({ by: [Type(() => Author)] }), { versions })({ by: {} }, '1.0.0');
    expect([status, codes]).toEqual([400, { '/by/login': 'required' }]);
  });

  it('gets the list whole, though it ran for a rule before', async () => {
    const call = joining(({ words }) => ({ title: words.shift() }), { note: [rule(() => true)] });
    expect((await call({ words: ['a', 'b'], note: '' }, '1.0.0')).received.title).toBe('a');
  });
});

it('an old spelling of an enum value is not judged by rules for the new one', async () => {
  const Ticket = echo({ priority: [v.IsString(), v.IsUppercase(), v.IsIn(['LOW', 'HIGH'])] });
  const respelt = change(Ticket, 'Why.').valueRenamed('priority', 1, 'LOW').valueRenamed('priority', 'high', 'HIGH');
  const call = serve(Ticket, { versions: chain([respelt]) });
  expect((await call({ priority: 1 }, '1.0.0')).received.priority).toBe('LOW');
  expect((await call({ priority: 'high' }, '1.0.0')).body).toEqual({ priority: 'high' });
  expect((await call({ priority: 'LOW' }, '1.0.0')).codes).toEqual({ '/priority': 'isIn' });
});

it('null for older callers in a list of enum values stops startup', () => {
  const Ticket = echo({ labels: [v.IsOptional(), v.IsIn(['a', 'b'], { each: true })] });
  const versions = chain([change(Ticket, 'Why.').valueAdded('labels', 'b', { olderSee: null })]);
  expect(faultsOf(Ticket, { versions })).toContain('"olderSee" is unknown to older versions too');
});

describe("a union's tag", () => {
  it.each([{}, { kind: text() }])('is seen by the rules of its branch as the class knows it', async (declared) => {
    const Card = dto({ ...declared, number: [v.ValidateIf(({ kind }) => kind === 'card'), v.IsString()] });
    const Pay = dto({ by: either('kind', { card: Card, cash: dto({}) }) });
    const call = serve(Pay, { versions: chain([change(Pay, 'Why.').valueRenamed('by', 'cc', 'card')]) });
    expect((await call({ by: { kind: 'cc' } }, '1.0.0')).codes).toEqual({ '/by/number': 'required' });
    expect((await call({ by: { kind: 'card' } })).codes).toEqual({ '/by/number': 'required' });
  });

  it('is refused with the right spelling, or with the version that has its name', async () => {
    const Card = dto({ kind: text() });
    const Pay = dto({ by: either('kind', { card: Card }) });
    const call = serve(Pay, { versions: chain([change(Card, 'Why.').renamed('type', 'kind')]) });
    expect((await call({ by: { Kind: 'card' } })).codes).toEqual({ '/by/kind': 'misspelled' });
    expect((await call({ by: { type: 'card' } })).errors[0].detail).toContain('belongs to version 1.0.0');
  });

  it("that is added to the branches' enum must be added to the union", () => {
    const base = dto({ kind: [v.IsIn(['card', 'coin'])] });
    const payment = () => dto({ by: either('kind', { card: dto({}, { base }), coin: dto({}, { base }) }) });
    const toEnum = change(base, 'Why.').valueAdded('kind', 'coin');
    expect(faultsOf(payment(), { versions: chain([toEnum]) })).toContain('"coin" is a branch of Dto.by');
    const Pay = payment();
    expect(faultsOf(Pay, { versions: chain([change(Pay, 'Why.').valueAdded('by', 'coin'), toEnum]) })).toBe('');
  });
});

describe('work grows with the payload alone', () => {
  it('for a model that holds itself and has a rule of its own', async () => {
    let ups = 0;
    const replies = [v.ValidateNested({ each: true }), Type(() => Comment)];
    const Comment = dto({ body: text(), mood: [rule(() => true)], replies });
    const up = (old) => (ups++, { body: old.text });
    const versions = chain([change(Comment, 'Why.').replaced(dto({ text: text() }), ['body'], { up })]);
    let thread = { text: '', replies: [] };
    for (let count = 1; count < 30; count++) thread = { text: '', replies: [thread] };
    expect((await serve(Comment, { versions })(thread, '1.0.0')).status).toBe(204);
    expect(ups).toBeLessThanOrEqual(3 * 30);
  });

  it('for a long list whose items must differ', async () => {
    const call = serve(dto({ ids: [v.ArrayUnique()], named: [v.ArrayUnique((item) => item.id)] }));
    const ids = Array.from({ length: 50_000 }, (_, at) => `id-${at}`);
    const named = ids.slice(0, 200).map((id) => ({ id }));
    expect((await call({ ids, named })).status).toBe(204);
    const { codes } = await call({ ids: [...ids, 'id-7'], named: [...named, { id: 'id-7' }] });
    expect(codes).toEqual({ '/ids': 'arrayUnique', '/named': 'arrayUnique' });
  });
});
