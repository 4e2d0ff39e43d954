import 'reflect-metadata';
import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { behaviour, change, createApi, Message, Problem } from 'keelson';
import { describe, expect, it } from 'vitest';
import { History } from '../../src/versions/history.js';
import { dto, handlerOf, serve } from '../shapes/dto.js';
import { chain, echo, either, many, one, text } from './models.js';

const int = () => [v.IsInt()];

describe('a change applies wherever its model occurs', () => {
  it('in subclasses, also when the base class is replaced whole', async () => {
    const Base = dto({ title: text() });
    const Sub = echo({ pages: int() }, { base: Base });
    const Older = dto({ words: [v.IsString({ each: true })] });
    const call = serve(Sub, {
      versions: chain(
        [
          change(Base, 'Why.').was(Older, {
            up: ({ words }) => ({ name: words.join(' ') }),
            down: ({ name }) => ({ words: name.split(' ') }),
          }),
        ],
        [change(Base, 'Why.').renamed('name', 'title')],
      ),
    });
    const { received, body } = await call({ words: ['a', 'b'], pages: 2 }, '1.0.0');
    expect([{ ...received }, body]).toEqual([
      { title: 'a b', pages: 2 },
      { words: ['a', 'b'], pages: 2 },
    ]);
  });

  it('in a frozen copy, which leaves older versions as they were', async () => {
    const Address = dto({ postalCode: text() });
    const FrozenAddress = dto({ postalCode: text() });
    const Parcel = echo({ address: one(Address), zone: text() });
    const call = serve(Parcel, {
      versions: chain(
        [change(Address, 'Why.').renamed('zip', 'postalCode')],
        [
          change(Parcel, 'Why.').was(dto({ address: one(FrozenAddress) }), {
            up: ({ address }) => ({ zone: address.postalCode[0] }),
          }),
        ],
      ),
    });
    const { received, body } = await call({ address: { zip: '8001' } }, '1.0.0');
    expect(received).toEqual({ address: { postalCode: '8001' }, zone: '8' });
    expect([received.address.constructor, body]).toEqual([Address, { address: { zip: '8001' } }]);
  });

  it.each(['inner first', 'outer first'])('in hand-written DTOs that hold each other, %s', async (order) => {
    const [Line, OldLine] = [dto({ price: int() }), dto({ price: int() })];
    const Order = echo({ lines: many(Line) });
    const changes = [
      change(Line, 'Why.').was(OldLine, {
        up: ({ price }) => ({ price: price * 100 }),
        down: ({ price }) => ({ price: price / 100 }),
      }),
      change(Order, 'Why.').was(dto({ lines: many(OldLine) })),
    ];
    const call = serve(Order, { versions: chain(order === 'inner first' ? changes : changes.reverse()) });
    const { received, body } = await call({ lines: [{ price: 3 }] }, '1.0.0');
    expect([received.lines[0].price, body]).toEqual([300, { lines: [{ price: 3 }] }]);
  });

  it('in a hand-written DTO that holds itself', async () => {
    const Node = echo({ title: text(), children: [v.ValidateNested({ each: true }), Type(() => Node)] });
    const Old = dto({ label: text(), kids: [v.ValidateNested({ each: true }), Type(() => Old)] });
    const functions = {
      up: ({ label, kids }) => ({ title: label, children: kids }),
      down: ({ title, children }) => ({ label: title, kids: children }),
    };
    const payload = { label: 'a', kids: [{ label: 'b', kids: [{ label: 'c', kids: [] }] }] };
    const { received, body } = await serve(Node, { versions: chain([change(Node, 'Why.').was(Old, functions)]) })(
      payload,
      '1.0.0',
    );
    expect([received.children[0].children[0].title, body]).toEqual(['c', payload]);
  });
});

describe('unions', () => {
  const models = () => {
    const Payment = dto({ method: text() });
    const [Cash, Card, Wallet] = [
      dto({}, { base: Payment }),
      dto({ token: text() }, { base: Payment }),
      dto({ app: text() }, { base: Payment }),
    ];
    return { Payment, Card, Order: echo({ pay: either('method', { cash: Cash, card: Card, wallet: Wallet }) }) };
  };

  it('follow a renamed discriminator and a renamed tag', async () => {
    const { Payment, Card, Order } = models();
    const call = serve(Order, {
      versions: chain([
        change(Payment, 'Why.').renamed('type', 'method'),
        change(Order, 'Why.').valueRenamed('pay', 'credit', 'card'),
      ]),
    });
    const payload = { pay: { type: 'credit', token: 't' } };
    const { received, body } = await call(payload, '1.0.0');
    expect([received.pay.constructor, received.pay.method, body]).toEqual([Card, 'card', payload]);
    expect((await call({ pay: { type: 'card', token: 't' } }, '1.0.0')).codes).toEqual({ '/pay/type': 'isIn' });
  });

  it('hide a new branch from older callers, in the names of their own version', async () => {
    const { Card, Order } = models();
    const olderSee = ({ app }) => ({ method: 'card', token: app });
    const versions = chain(
      [change(Card, 'Why.').renamed('ref', 'token')],
      [change(Order, 'Why.').valueAdded('pay', 'wallet', { olderSee })],
    );
    const call = serve(Order, { versions, answer: () => ({ pay: { method: 'wallet', app: 'x' } }) });
    expect((await call({ pay: { method: 'cash' } }, '1.0.0')).body).toEqual({ pay: { method: 'card', ref: 'x' } });
    expect((await call({ pay: { method: 'wallet', app: 'x' } }, '2.0.0')).codes).toEqual({ '/pay/method': 'isIn' });
  });
});

describe('defaults', () => {
  it('are made afresh, and converted by later changes', async () => {
    const Address = dto({ postalCode: text() });
    const Parcel = dto({ from: one(Address), at: [v.IsDate()], tags: [v.IsString({ each: true })] });
    const added = change(Parcel, 'Why.')
      .added('from', { default: { zip: '1' } })
      .added('at', { default: '2025-01-01' })
      .added('tags', { default: () => ['a'] });
    const call = serve(Parcel, { versions: chain([added], [change(Address, 'Why.').renamed('zip', 'postalCode')]) });
    (await call({}, '1.0.0')).received.tags.push('mine');
    const { received } = await call({ tags: ['ignored'] }, '1.0.0');
    expect(received).toEqual({ from: { postalCode: '1' }, at: new Date('2025-01-01'), tags: ['a'] });
    expect(received.from).toBeInstanceOf(Address);
  });

  it('stay as each version had them', async () => {
    const List = dto({ limit: int() }, { initial: { limit: 50 } });
    const Older = dto({ limit: int() }, { initial: { limit: 20 } });
    const call = serve(List, {
      versions: chain([change(List, 'Why.').added('limit')], [change(List, 'Why.').replaced(Older, ['limit'])]),
    });
    const limits = [];
    for (const name of ['1.0.0', '2.0.0', '3.0.0']) limits.push((await call({}, name)).received.limit);
    expect(limits).toEqual([20, 20, 50]);
  });
});

describe("a request is judged by its own version's rules alone", () => {
  it('when a rule was tightened', async () => {
    const Post = dto({ title: [v.MaxLength(3)] });
    const call = serve(Post, {
      versions: chain([change(Post, 'Why.').replaced(dto({ title: [v.MaxLength(5)] }), ['title'])]),
    });
    expect([(await call({ title: 'abcde' }, '1.0.0')).status, (await call({ title: 'abcde' })).status]).toEqual([
      204, 400,
    ]);
  });

  it('when an enum value was renamed', async () => {
    const Post = echo({ state: [v.IsEnum({ Live: 'live', Draft: 'draft' })] });
    const call = serve(Post, { versions: chain([change(Post, 'Why.').valueRenamed('state', 'public', 'live')]) });
    expect((await call({ state: 'public' }, '1.0.0')).body).toEqual({ state: 'public' });
    expect((await call({ state: 'live' }, '1.0.0')).errors[0].detail).toBe(
      'state must be one of the following values: public, draft',
    );
  });

  it('and is told when it used the name of another version', async () => {
    const Person = dto({ given: text(), family: text() });
    const split = change(Person, 'Why.').replaced(dto({ name: text() }), ['given', 'family'], {
      up: ({ name }) => ({ given: name, family: '' }),
    });
    const call = serve(Person, { versions: chain([split]) });
    expect((await call({ given: 'a' }, '1.0.0')).errors[0].detail).toMatch(/"given".*2\.0\.0/);
    expect((await call({ name: 'a' })).errors.map(({ detail }) => /"name".*1\.0\.0/.test(detail))).toEqual([
      true,
      true,
    ]);
  });

  describe('while a rule that reads siblings sees the class that declares it', () => {
    const setUp = () => {
      const given = [];
      const Invoice = dto({
        kind: [v.IsIn(['firm', 'person'])],
        vat: [v.ValidateIf((model) => model.kind === 'firm'), v.IsString()],
      });
      const up = ({ isFirm }) => (given.push(isFirm), { type: isFirm ? 'company' : 'person' });
      const versions = chain(
        [change(Invoice, 'Why.').replaced(dto({ isFirm: [v.IsBoolean()] }), ['type'], { up })],
        [
          change(Invoice, 'Why.')
            .renamed('type', 'kind')
            .valueRenamed('kind', 'company', 'firm')
            .renamed('taxId', 'vat'),
        ],
      );
      return { given, call: serve(Invoice, { versions }) };
    };

    it('after the sibling was replaced, renamed and respelt', async () => {
      const { call } = setUp();
      expect((await call({ isFirm: true }, '1.0.0')).codes).toEqual({ '/taxId': 'required' });
      expect((await call({ type: 'company' }, '2.0.0')).codes).toEqual({ '/taxId': 'required' });
      expect((await call({ isFirm: false }, '1.0.0')).status).toBe(204);
    });

    it('without running an up on a field that failed', async () => {
      const { call, given } = setUp();
      expect((await call({ isFirm: 'yes' }, '1.0.0')).codes).toEqual({ '/isFirm': 'isBoolean' });
      expect(given).toEqual([]);
    });

    it('which for an old class is the old model, and an up waits for its verdict', async () => {
      const given = [];
      const isAfterStart = v.ValidateBy({
        name: 'isAfterStart',
        validator: { validate: async (end, { object }) => end > object.start },
      });
      const Stay = dto({ from: int(), nights: [v.ValidateIf((model) => model.from > 0), v.IsInt()] });
      const up = ({ end }) => (given.push(end), { nights: end });
      const versions = chain([
        change(Stay, 'Why.')
          .replaced(dto({ end: [v.IsInt(), isAfterStart] }), ['nights'], { up })
          .renamed('start', 'from'),
      ]);
      const call = serve(Stay, { versions });
      expect((await call({ start: 5, end: 4 }, '1.0.0')).codes).toEqual({ '/end': 'isAfterStart' });
      expect(given).toEqual([]);
      expect((await call({ start: 5, end: 6 }, '1.0.0')).received).toEqual({ from: 5, nights: 6 });
    });

    it('and a nested model that is faulty but not asked for never reaches an up', async () => {
      const Line = dto({ cents: int() });
      const Order = dto({ billed: [v.IsBoolean()], line: [v.ValidateIf((model) => model.billed), ...one(Line)] });
      const versions = chain([
        change(Line, 'Why.').replaced(dto({ price: text() }), ['cents'], {
          up: ({ price }) => ({ cents: price.length }),
        }),
      ]);
      const call = serve(Order, { versions });
      expect((await call({ billed: false, line: {} }, '1.0.0')).status).toBe(204);
      expect((await call({ billed: true, line: {} }, '1.0.0')).codes).toEqual({ '/line/price': 'required' });
    });

    it('and so does a rule on a list of models, and a transform', async () => {
      const Line = dto({ sku: text(), label: [Transform(({ obj }) => obj.sku), v.IsString()] });
      const Order = dto({ lines: [v.ArrayUnique((line) => line.sku), ...many(Line)] });
      const call = serve(Order, { versions: chain([change(Line, 'Why.').renamed('code', 'sku')]) });
      const lines = (...codes) => ({ lines: codes.map((code) => ({ code, label: '' })) });
      expect((await call(lines('a', 'b'), '1.0.0')).received.lines[1].label).toBe('b');
      expect((await call(lines('a', 'a'), '1.0.0')).codes).toEqual({ '/lines': 'arrayUnique' });
    });
  });
});

describe('hand-written functions', () => {
  const withUp = (up) => {
    const Line = dto({ cents: int() }, { name: 'Line' });
    const Order = dto({ lines: many(Line), spare: [v.IsOptional(), ...one(Line)] });
    const versions = chain(
      [change(Line, 'Why.').renamed('cost', 'price'), change(Order, 'Why.').renamed('items', 'lines')],
      [change(Line, 'Why.').replaced(dto({ price: int() }, { name: 'Price' }), ['cents'], { up })],
    );
    return serve(Order, { versions });
  };

  it('run for every instance, never for a null or absent one', async () => {
    const given = [];
    const call = withUp((old) => (given.push(old), { cents: 1 }));
    expect(
      (await call({ items: [{ cost: 1, extra: 0 }, { cost: 2 }], spare: null }, '1.0.0')).received.spare,
    ).toBeNull();
    expect(given).toEqual([{ price: 1 }, { price: 2 }]);
  });

  it("may refuse with a Problem, whose pointer becomes the caller's", async () => {
    const call = withUp(({ price }) => {
      if (price === 2) throw new Problem({ status: 422, code: 'odd_price', errors: [{ pointer: '/price' }] });
      return { cents: price };
    });
    const { status, codes } = await call({ items: [{ cost: 1 }, { cost: 2 }] }, '1.0.0');
    expect([status, codes]).toEqual([422, { '/items/1/cost': 'odd_price' }]);
  });

  it.each([
    ['throws', () => JSON.parse('{'), 'threw SyntaxError'],
    ['returns nothing', () => undefined, 'not an object'],
    ['leaves a field out', () => ({}), 'returned no "cents"'],
    ['returns null for it', () => ({ cents: null }), '"cents" is null'],
    ['returns a wrong type', () => ({ cents: 19.99 * 100 }), 'not a safe integer'],
    ['is asynchronous', async () => ({ cents: 1 }), 'must be synchronous'],
  ])('give a 500 whose log line names the change when one %s', async (_, up, cause) => {
    const { status, body, logged } = await withUp(up)({ items: [{ cost: 1 }] }, '1.0.0');
    expect([status, body.code]).toEqual([500, 'internal_error']);
    expect(logged.join()).toContain("Version 3.0.0, change(Line).replaced(Price, ['cents'])");
    expect(logged.join()).toContain(cause);
    expect(JSON.stringify(body)).not.toContain('cents');
  });

  it("use the old class's property names where it exposes others", async () => {
    const Person = echo({ name: text() });
    const Old = dto({ fullName: [Expose({ name: 'full_name' }), v.IsString()] });
    const functions = { up: ({ fullName }) => ({ name: fullName }), down: ({ name }) => ({ fullName: name }) };
    const call = serve(Person, { versions: chain([change(Person, 'Why.').replaced(Old, ['name'], functions)]) });
    expect((await call({ full_name: 'Jo' }, '1.0.0')).body).toEqual({ full_name: 'Jo' });
  });

  it("cannot modify the handler's object", async () => {
    const make = () => ({ tags: ['b', 'a'], meta: { n: [1] }, at: new Date(0), secret: 1 });
    const Post = dto({ tags: [v.IsString({ each: true })], meta: [v.IsObject()], at: [v.IsDate()] });
    const down = (post) => (
      post.meta.n.pop(),
      post.at.setTime(5),
      { firstTag: post.tags.sort()[0], seen: Object.keys(post).join() }
    );
    const answer = make();
    const versions = chain([change(Post, 'Why.').removed(dto({ firstTag: text(), seen: text() }), { down })]);
    const { body } = await serve(Object.assign(dto({}), { returns: Post }), { versions, answer: () => answer })(
      {},
      '1.0.0',
    );
    expect([body.firstTag, body.seen, answer]).toEqual(['a', 'tags,meta,at', make()]);
  });
});

describe("a handler's pointers", () => {
  it.each([
    ['/lines/3/cents', '/lines/3/price'],
    ['/given', '/name'],
    ['/lines/3/note', '/lines/3'],
    ['/area', ''],
    ['/nothing', ''],
    ['', ''],
  ])('%s becomes "%s"', async (pointer, translated) => {
    const Line = dto({ cents: int(), note: [v.IsOptional(), v.IsString()] });
    const Order = dto({ given: text(), family: text(), area: int(), lines: many(Line) });
    const versions = chain([
      change(Line, 'Why.')
        .added('note')
        .replaced(dto({ price: int() }), ['cents'], { up: () => ({ cents: 1 }) }),
      change(Order, 'Why.').replaced(dto({ name: text() }), ['given', 'family'], {
        up: () => ({ given: '', family: '' }),
      }),
      change(Order, 'Why.').replaced(dto({ width: int(), height: int() }), ['area'], { up: () => ({ area: 1 }) }),
    ]);
    const answer = () => {
      throw new Problem({ status: 422, code: 'no', errors: [{ pointer }] });
    };
    const { errors } = await serve(Order, { versions, answer })({ name: 'a', width: 1, height: 1, lines: [] }, '1.0.0');
    expect(errors[0].pointer).toBe(translated);
  });
});

describe('messages', () => {
  it('come, go, and change their name, route and status', () => {
    const [Get, Legacy] = [echo({ id: text() }), dto({})];
    Message('GetUser', { route: 'GET /users/{id}' })(Get);
    Message('Legacy')(Legacy);
    const history = new History(
      chain(
        [change(Get, 'Why.').introduced()],
        [
          change(Get, 'Why.').wasExposedAs({ name: 'FindUser', route: 'POST /find/{userId}', status: 201 }),
          change(Legacy, 'Why.').withdrawn(),
        ],
        [change(Get, 'Why.').renamed('userId', 'id')],
      ),
    );
    const listed = (message) =>
      [...history.exposures(message)].map(([name, one]) => `${name} ${one.name} ${one.route?.path} ${one.status}`);
    expect(listed(Get)).toEqual([
      '2.0.0 FindUser /find/{userId} 201',
      '3.0.0 GetUser /users/{userId} 200',
      '4.0.0 GetUser /users/{id} 200',
    ]);
    expect(listed(Legacy)).toEqual(['1.0.0 Legacy undefined 204', '2.0.0 Legacy undefined 204']);
  });

  it('reach a handler of a .was() class as that class, with nested models in their newest form', async () => {
    const Address = dto({ postalCode: text() });
    const Create = echo({ given: text(), address: one(Address) });
    Message('Create')(Create);
    const Old = Object.assign(dto({ name: text(), address: one(Address) }), { returns: Create });
    let received;
    const handlers = [
      handlerOf(Create),
      handlerOf(Old, (old) => ((received = old), { given: `${old.name}!`, address: old.address })),
    ];
    const versions = chain(
      [change(Old, 'Why.').renamed('title', 'name')],
      [change(Create, 'Why.').was(Old, { down: ({ given }) => ({ name: given }) })],
      [change(Address, 'Why.').renamed('zip', 'postalCode')],
    );
    const { body } = await createApi({ title: 'Test', versions, handlers }).dispatch({
      message: 'Create',
      version: '1.0.0',
      payload: { title: 'Jo', address: { zip: '1' } },
    });
    expect([received.constructor, received.address.constructor, received.address.postalCode]).toEqual([
      Old,
      Address,
      '1',
    ]);
    expect(body).toEqual({ title: 'Jo!', address: { zip: '1' } });
  });
});

it('a behaviour holds from its version on', () => {
  const billsAtOnce = behaviour('Why.');
  const history = new History(chain([billsAtOnce], []));
  expect(['1.0.0', '2.0.0', '3.0.0'].map((name) => history.has(billsAtOnce, name))).toEqual([false, true, true]);
  expect(() => history.has(behaviour('Unlisted.'), '1.0.0')).toThrow('List it in the version');
});

it('fuses declarative steps, and shares shapes between versions that did not change them', async () => {
  const { planConversion } = await import('../../src/versions/conversion/plan-conversion.js');
  const [Busy, Still] = [dto({ f50: int() }), dto({ n: int() })];
  const history = new History(
    chain(...Array.from({ length: 50 }, (_, at) => [change(Busy, 'Why.').renamed(`f${at}`, `f${at + 1}`)])),
  );
  const work = (name) => {
    const mode = { side: 'request', input: 'data', output: 'instance' };
    const { calls, outputs } = planConversion(
      history.models.shapes,
      history.shape(Busy, name),
      history.shape(Busy, '51.0.0'),
      mode,
    );
    return [calls.length, outputs.map(({ sources }) => sources.map(({ operations }) => operations.length))];
  };
  expect(work('1.0.0')).toEqual(work('51.0.0'));
  expect(history.shape(Still, '1.0.0')).toBe(history.shape(Still, '51.0.0'));
});
