import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { behaviour, change, version } from 'keelson';
import { describe, expect, it } from 'vitest';
import { dto, faultsOf, first } from '../shapes/dto.js';

const day = { released: '2025-02-01' };
const old = (fields) => dto(fields, { name: 'Old' });

/** A message whose request holds an Address, and whose answer is a Receipt. */
function faults(changesOf, options = {}) {
  const Address = dto(
    { postalCode: [v.IsString(), v.Length(1, 5)], kind: [v.IsIn(['home', 'work'])] },
    { name: 'Address' },
  );
  const Receipt = dto(
    { total: [v.IsInt()], note: [v.IsOptional(), v.IsString()], state: [v.IsIn(['open', 'paid'])] },
    { name: 'Receipt' },
  );
  const Send = dto({ to: [v.ValidateNested(), Type(() => Address)] }, { name: 'Send' });
  Send.returns = Receipt;
  return faultsOf(Send, {
    versions: [first, version('2.0.0', day, changesOf({ Address, Receipt, Send }))],
    ...options,
  });
}

describe('a faulty change stops startup with its version, model and remedy', () => {
  it('an unknown field', () => {
    expect(faults(({ Address }) => [change(Address, 'Why.').renamed('zip', 'postcode')])).toBe(
      `Version 2.0.0, change(Address).renamed('zip', 'postcode'):\n  Address has no field "postcode" in 2.0.0. Did you mean "postalCode"?`,
    );
  });

  it.each([
    [
      'a rename onto a field that still exists',
      'Address',
      (it) => it.renamed('kind', 'postalCode'),
      'would have had two',
    ],
    [
      'a removed field that still exists',
      'Address',
      (it) => it.removed(old({ kind: [v.IsString()] })),
      'still has a field "kind"',
    ],
    ['an old class without decorators', 'Address', (it) => it.removed(old({})), 'Old has no fields'],
    [
      'a required request field without a default',
      'Address',
      (it) => it.added('postalCode'),
      "Write .added('postalCode', { default: ... })",
    ],
    [
      'a default of the wrong type',
      'Address',
      (it) => it.added('postalCode', { default: 5 }),
      'is a number, not a string',
    ],
    [
      'a default that breaks a rule',
      'Address',
      (it) => it.added('postalCode', { default: () => '' }),
      'longer than or equal to 1',
    ],
    [
      'a nested default that breaks a rule',
      'Send',
      (it) => it.added('to', { default: { postalCode: '123456', kind: 'home' } }),
      'shorter than or equal to 5',
    ],
    [
      'a required response field without down',
      'Receipt',
      (it) => it.removed(old({ tax: [v.IsInt()] })),
      'Receipt.tax is required in responses',
    ],
    [
      'a missing up',
      'Address',
      (it) => it.replaced(old({ postalCode: [v.IsString()] }), ['postalCode'], { down: (same) => same }),
      'needs "up"',
    ],
    [
      'a missing down',
      'Receipt',
      (it) => it.replaced(old({ total: [v.IsNumber()] }), ['total'], { up: (same) => same }),
      'needs "down"',
    ],
    [
      'a change of type without functions',
      'Address',
      (it) => it.replaced(old({ postalCode: [v.IsInt()] }), ['postalCode']),
      'from integer to string',
    ],
    [
      'an optional field made required',
      'Address',
      (it) => it.replaced(old({ postalCode: [v.IsOptional(), v.IsString()] }), ['postalCode']),
      'when it is absent or null',
    ],
    [
      'a response field made optional',
      'Receipt',
      (it) => it.replaced(old({ note: [v.IsString()] }), ['note']),
      'Give the change a "down"',
    ],
    [
      'a dropped request field',
      'Address',
      (it) => it.replaced(old({ kind: [v.IsString()], floor: [v.IsInt()] }), ['kind']),
      'Address.floor would be dropped',
    ],
    [
      'a field that an older DTO lacks',
      'Address',
      (it) => it.was(old({ kind: [v.IsString()] })),
      'Address.postalCode is required in requests',
    ],
    ['a new response value without olderSee', 'Receipt', (it) => it.valueAdded('state', 'paid'), '{ olderSee: ... }'],
    [
      'an olderSee that is new too',
      'Receipt',
      (it) => it.valueAdded('state', 'paid', { olderSee: 'paid' }),
      'unknown to older versions too',
    ],
    ['an unknown value', 'Address', (it) => it.valueRenamed('kind', 'house', 'hone'), 'Did you mean "home"?'],
    [
      'a respelling onto a value that still exists',
      'Address',
      (it) => it.valueRenamed('kind', 'work', 'home'),
      'still has the value "work"',
    ],
    [
      'a value of a field that is no enum',
      'Address',
      (it) => it.valueAdded('postalCode', '1'),
      'neither an enum nor a union',
    ],
    ['a model introduced as a message', 'Address', (it) => it.introduced(), 'needs a @Message class'],
    ['a message introduced twice', 'Send', (it) => it.introduced().introduced(), 'introduced twice'],
    ['a former route that is none', 'Send', (it) => it.wasExposedAs({ route: '/send/:id' }), 'is no route'],
    ['an old class that is undefined', 'Send', (it) => it.was(undefined), 'import each other'],
  ])('%s', (_, model, verb, remedy) => {
    const found = faults((models) => [verb(change(models[model], 'Why.'))]);
    expect(found).toContain(`Version 2.0.0, change(${model}).`);
    expect(found).toContain(remedy);
  });

  it('a change that reaches no message', () => {
    const Stray = dto({ name: [v.IsString()] }, { name: 'Stray' });
    expect(faults(() => [change(Stray, 'Why.').renamed('title', 'name')])).toContain('It reaches no message');
  });

  it('a gap in a model whose holders did not change', () => {
    const Leaf = dto({ size: [v.IsInt()] }, { name: 'Leaf' });
    const Node = dto({
      next: [v.IsOptional(), v.ValidateNested(), Type(() => Node)],
      leaves: [v.ValidateNested({ each: true }), Type(() => Leaf)],
    });
    const versions = [first, version('2.0.0', day, [change(Leaf, 'Why.').added('size')])];
    expect(faultsOf(Node, { versions })).toContain('Leaf.size is required in requests');
  });

  it('all of them at once', () => {
    const found = faults(({ Address, Receipt }) => [
      change(Address, 'Why.').renamed('a', 'b').added('kind'),
      change(Receipt, 'Why.').valueAdded('state', 'paid'),
    ]);
    expect(found).toMatch(/^The project has 3 faults/);
  });
});

it('asks only for the functions that the server needs', () => {
  const changes = ({ Address, Receipt }) => [
    change(Address, 'Why.')
      .valueAdded('kind', 'work')
      .removed(old({ floor: [v.IsInt()] })),
    change(Address, 'Why.').replaced(old({ zip: [v.IsInt()] }), ['postalCode'], {
      up: ({ zip }) => ({ postalCode: String(zip) }),
    }),
    change(Receipt, 'Why.')
      .added('total')
      .removed(old({ memo: [v.IsOptional()] })),
  ];
  expect(faults(changes)).toBe('');
});

describe('a faulty list of versions stops startup', () => {
  const twice = behaviour('Twice.');
  it.each([
    [[version('2.0.0', day), version('1.10.0', day)], 'out of order'],
    [[first, first], 'listed twice'],
    [[version('1.0', day)], 'no exact version'],
    [[version('1.0.0', { released: '2025-02-30' })], 'a day that exists'],
    [[version('1.0.0', day), version('2.0.0', { released: '2025-01-01' })], 'date is out of order'],
    [[version('1.0.0', { ...day, deprecated: '2030-01-01', sunset: '2029-01-01' })], '"sunset" is before "deprecated"'],
    [[version('1.0.0', { ...day, link: 'https://example.com/a b' })], 'percent-encoded'],
    [[version('1.0.0', day, [twice])], 'nothing to differ from'],
    [[first, version('2.0.0', day, [twice, twice])], '"Twice." is listed twice'],
    [[first, version('2.0.0', day, [undefined])], 'neither a change'],
    [[first, version('2.0.0', day, [change(class {}, 'Idle.')])], 'has no verb'],
    [[first, undefined], 'Entry 2 of the versions is no version'],
  ])('%#: %j', (versions, text) => {
    expect(faultsOf(dto({}), { versions })).toContain(text);
  });
});

describe('a faulty message stops startup', () => {
  it.each([
    [{ route: 'GET /things/{thingID}' }, 'Did you mean "thingId"?'],
    [{ route: 'FETCH /things' }, 'is no route'],
    [{ status: 404 }, 'is no success'],
  ])('%j', (message, text) => {
    expect(faultsOf(dto({ thingId: [v.IsString()] }), { message })).toContain(text);
  });

  it.each([
    [undefined, 'import each other'],
    [[class {}], 'Put the list in a model'],
  ])('returns = %j', (returns, text) => {
    expect(faultsOf(Object.assign(dto({}), { returns }))).toContain(text);
  });
});
