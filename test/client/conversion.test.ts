import { Type } from 'class-transformer';
import { IsArray, IsIn, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { change, Message, Problem, version, type Change } from 'keelson';
import { createClient, type ClientOptions } from 'keelson/client';
import { describe, expect, it } from 'vitest';
import { CreateCustomer, ListCustomers } from '../../contracts/customers.js';
import { PlaceOrder } from '../../contracts/orders.js';
import { PriceQuote } from '../../contracts/quotes.js';
import versions from '../../migrations/index.js';
import { address, customer, order, quote } from './payloads.js';
import { pointersOf, proxy, refusalOf, serveRelease } from './servers.js';

async function oldShop(options: Partial<ClientOptions> = {}) {
  const wire = await proxy(await serveRelease('1.0.0'));
  const client = createClient({ url: wire.url, versions, ...options });
  return { client, sent: () => wire.calls.filter(({ line }) => line.endsWith('1.0.0')) };
}

describe('the shop at 1.0.0', () => {
  it.each([
    ['a field that it lacks', CreateCustomer, { ...customer, phone: '555 0100' }, ['/phone']],
    ['a null, which may mean "clear it"', CreateCustomer, { ...customer, phone: null }, ['/phone']],
    ['a false', ListCustomers, { hasPhone: false }, ['/hasPhone']],
    [
      'a name that splits elsewhere',
      CreateCustomer,
      { ...customer, familyName: 'van Berg' },
      ['/givenName', '/familyName'],
    ],
    [
      'a branch other than the default',
      PlaceOrder,
      { ...order, payment: { method: 'card', token: 'secret' } },
      ['/payment'],
    ],
  ])('is not sent %s', async (_, message, payload, pointers) => {
    const { client, sent } = await oldShop();
    const problem = await refusalOf(client.send(message, payload as never));
    expect([problem.code, pointersOf(problem), sent()]).toEqual(['lossy_downgrade', pointers, []]);
    expect(problem.detail).toContain(pointers[0]);
    expect(JSON.stringify(problem)).not.toMatch(/secret|555/);
  });

  it("is sent what is absent, undefined or equal to an added field's default", async () => {
    const { client, sent } = await oldShop();
    await client.send(CreateCustomer, { ...customer, phone: undefined });
    await client.send(PlaceOrder, order);
    expect(sent()[1]?.body).toEqual({
      customerId: 'c1',
      currency: 'GBP',
      lines: [{ sku: 'SAIL', quantity: 3, price: 19.99 }],
    });
  });

  it('loses only what the client or the call allows', async () => {
    const { client } = await oldShop({ allowLoss: ['/phone'] });
    const both = { ...customer, familyName: 'van Berg', phone: '555 0100' };
    expect(await client.send(CreateCustomer, { ...customer, phone: '555 0100' })).not.toHaveProperty('phone');
    expect(pointersOf(await refusalOf(client.send(CreateCustomer, both)))).toEqual(['/givenName', '/familyName']);
    expect(pointersOf(await refusalOf(client.send(CreateCustomer, both, { allowLoss: false })))).toHaveLength(3);
    expect(await client.send(CreateCustomer, both, { allowLoss: true })).toMatchObject({ givenName: 'Kim Lee van' });
  });

  it('refuses by its own rules, at the enclosing model where a field has two counterparts', async () => {
    const { client } = await oldShop();
    const long = {
      ...customer,
      givenName: 'a'.repeat(60),
      familyName: 'b'.repeat(60),
      address: { ...address, postalCode: '' },
    };
    const problem = await refusalOf(client.send(CreateCustomer, long));
    expect([problem.code, pointersOf(problem)]).toEqual(['validation_failed', ['', '/address/postalCode']]);
  });

  it('is not sent what "down" would make of a missing or mistyped field', async () => {
    const { client, sent } = await oldShop({ allowLoss: true });
    const { errors } = await refusalOf(client.send(CreateCustomer, { ...customer, familyName: undefined } as never));
    expect(errors).toMatchObject([{ pointer: '/familyName', code: 'required' }]);
    const lines = [{ sku: 'SAIL', quantity: 1, unitPrice: '5' }];
    expect(pointersOf(await refusalOf(client.send(PriceQuote, { ...quote, lines } as never)))).toEqual([
      '/lines/0/unitPrice',
    ]);
    expect(sent()).toEqual([]);
  });

  it('gives back any name and price exactly, unless the client refused to send it', async () => {
    const { client } = await oldShop();
    const part = fc.string({ unit: fc.constantFrom('a', 'ö', ' '), maxLength: 4 });
    const ends = new Set<string>();
    const property = fc.asyncProperty(part, part, fc.nat(100_000_000), async (start, familyName, unitPrice) => {
      const name = { givenName: `K${start}`, familyName };
      const made = await client.send(CreateCustomer, { ...customer, ...name }).catch((error: Problem) => error);
      expect(made).toMatchObject(made instanceof Problem ? { code: 'lossy_downgrade' } : name);
      ends.add(made.constructor.name);
      const { total } = await client.send(PriceQuote, { ...quote, lines: [{ sku: 'A', quantity: 1, unitPrice }] });
      expect(total).toBe(unitPrice);
    });
    await fc.assert(property, { seed: 5, numRuns: 30 });
    expect(ends).toEqual(new Set(['Customer', 'Problem']));
  });
});

class Item {
  @IsOptional() @IsInt() grams?: number;
  @IsOptional() @IsIn(['plain', 'gift']) wrap?: string;
}

class Receipt {
  @IsString() id!: string;
  @IsInt() cents!: number;
}

@Message('Ship')
class Ship {
  static readonly returns = Receipt;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Item) items?: Item[];
  @IsOptional() @IsInt() days?: number = 3;
}

class Kilos {
  @IsOptional() @IsInt() kilos?: number;
}

class Euros {
  @IsInt() euros!: number;
}

/** A client one change ahead of a server that gives every call the same answer. */
async function ahead(changed: Change, answer: unknown = { id: 'r1', cents: 1 }, status = 200) {
  const wire = await proxy(({ line }) =>
    line.endsWith('2.0.0')
      ? { status: 400, headers: { 'Api-Supported-Versions': '1.0.0' } as Record<string, string> }
      : { status, headers: { 'Api-Version': '1.0.0' }, body: JSON.stringify(answer) },
  );
  const own = [version('1.0.0', { released: '2025-01-01' }), version('2.0.0', { released: '2025-02-01' }, [changed])];
  const sent = () => wire.calls.filter(({ line }) => line.endsWith('1.0.0')).map(({ body }) => body);
  return { client: createClient({ url: wire.url, versions: own }), sent };
}

describe('a request going down', () => {
  const up = ({ kilos }: Kilos) => ({ grams: kilos && kilos * 1000 });
  const down = ({ grams }: { grams?: number }) => ({ kilos: grams && Math.round(grams / 1000) });

  it('names each item that rounding would alter', async () => {
    const { client, sent } = await ahead(change(Item, 'Finer.').replaced(Kilos, ['grams'], { up, down }));
    const items = [{ grams: 2000 }, { grams: 2400 }, {}];
    expect(pointersOf(await refusalOf(client.send(Ship, { items })))).toEqual(['/items/1/grams']);
    await client.send(Ship, { items }, { allowLoss: ['/items/*/grams'] });
    expect(sent()).toEqual([{ items: [{ kilos: 2 }, { kilos: 2 }, {}], days: 3 }]);
  });

  it('sends what older callers see of a new value only if loss is allowed', async () => {
    const { client, sent } = await ahead(change(Item, 'Gifts.').valueAdded('wrap', 'gift', { olderSee: 'plain' }));
    expect(pointersOf(await refusalOf(client.send(Ship, { items: [{ wrap: 'gift' }] })))).toEqual(['/items/0/wrap']);
    await client.send(Ship, { items: [{ wrap: 'gift' }] }, { allowLoss: true });
    expect(sent()).toMatchObject([{ items: [{ wrap: 'plain' }] }]);
  });

  it('never sends a new value that nothing stands in for', async () => {
    const { client } = await ahead(change(Item, 'Gifts.').valueAdded('wrap', 'gift'));
    const problem = await refusalOf(
      client.send(Ship, { items: [{ wrap: 'plain' }, { wrap: 'gift' }] }, { allowLoss: true }),
    );
    expect([problem.code, pointersOf(problem)]).toEqual(['lossy_downgrade', ['/items/1/wrap']]);
  });

  it('counts neither a default that the caller did not give, nor one that the change names, as lost', async () => {
    const { client, sent } = await ahead(change(Ship, 'Faster.').added('days', { default: 7 }));
    await client.send(Ship, {});
    await client.send(Ship, { days: 7 });
    expect(pointersOf(await refusalOf(client.send(Ship, { days: 3 })))).toEqual(['/days']);
    expect(sent()).toEqual([{}, {}]);
  });

  it('means the newest default where the older one differs', async () => {
    class SlowDays {
      @IsOptional() @IsInt() days?: number = 14;
    }
    const { client, sent } = await ahead(change(Ship, 'Faster.').replaced(SlowDays, ['days']));
    await client.send(Ship, {});
    expect(sent()).toEqual([{ days: 3 }]);
  });

  it('names the change that has no "down"', async () => {
    const { client, sent } = await ahead(change(Item, 'Finer.').replaced(Kilos, ['grams'], { up }));
    const problem = await refusalOf(client.send(Ship, { items: [{ grams: 1 }] }));
    expect([problem.code, pointersOf(problem), sent()]).toEqual(['conversion_gap', ['/items/0'], []]);
    expect(problem.detail).toMatch(/Version 2.0.0, change\(Item\).replaced\(Kilos, \['grams'\]\).*needs "down"/);
  });

  it('names the removed field that the older version requires', async () => {
    const { client } = await ahead(change(Ship, 'Free now.').removed(Euros));
    expect(await refusalOf(client.send(Ship, {}))).toMatchObject({
      code: 'conversion_gap',
      detail: expect.stringContaining('Ship.euros is required in requests'),
    });
  });

  it('names the change whose function throws', async () => {
    const { client } = await ahead(
      change(Item, 'Finer.').replaced(Kilos, ['grams'], { up, down: () => JSON.parse('{') }),
    );
    const problem = await refusalOf(client.send(Ship, { items: [{}] }));
    expect(problem).toMatchObject({ code: 'conversion_failed', detail: expect.stringContaining('"down" threw') });
  });

  it('takes a refusal on the way back up as a loss', async () => {
    const refuse = (): ReturnType<typeof up> => {
      throw new Problem({ status: 422, code: 'too_heavy', errors: [{ pointer: '/kilos' }] });
    };
    const { client } = await ahead(change(Item, 'Finer.').replaced(Kilos, ['grams'], { up: refuse, down }));
    const problem = await refusalOf(client.send(Ship, { items: [{ grams: 1000 }] }));
    expect([problem.code, pointersOf(problem)]).toEqual(['lossy_downgrade', ['/items/0/grams']]);
  });
});

describe('a response coming up', () => {
  it("takes an added field's default, and never a same-named field that its version lacks", async () => {
    const { client } = await ahead(change(Receipt, 'Priced.').added('cents', { default: 0 }), { id: 'r1', cents: 9 });
    expect(await client.send(Ship, {})).toEqual({ id: 'r1', cents: 0 });
  });

  it('says which required field it cannot fill, and keeps the body', async () => {
    const { client } = await ahead(change(Receipt, 'Priced.').added('cents'), { id: 'r1' });
    const problem = await refusalOf(client.send(Ship, {}));
    expect(problem).toMatchObject({ code: 'conversion_gap', cause: { body: { id: 'r1' } } });
    expect(problem.detail).toMatch(
      /The server accepted Ship.*change\(Receipt\).added\('cents'\).*Receipt.cents is required/,
    );
  });

  it('names the change that has no "up"', async () => {
    const down = ({ cents }: { cents: number }) => ({ euros: cents / 100 });
    const { client } = await ahead(change(Receipt, 'Finer.').replaced(Euros, ['cents'], { down }), {
      id: 'r1',
      euros: 1,
    });
    const problem = await refusalOf(client.send(Ship, {}));
    expect(problem).toMatchObject({ code: 'conversion_gap', detail: expect.stringContaining('needs "up"') });
  });

  it('says so where the older version answered with no body', async () => {
    const { client } = await ahead(change(Ship, 'Has a receipt.').wasExposedAs({ status: 204 }), null, 204);
    const problem = await refusalOf(client.send(Ship, {}));
    expect([problem.code, pointersOf(problem)]).toEqual(['conversion_gap', ['/id', '/cents']]);
  });

  it.each([{ id: 'r1' }, { id: 'r1', sum: null }, { id: 'r1', sum: '1' }])(
    'reports %j in the newest names',
    async (body) => {
      const { client } = await ahead(change(Receipt, 'Clearer.').renamed('sum', 'cents'), body);
      const problem = await refusalOf(client.send(Ship, {}));
      expect([problem.status, problem.code, pointersOf(problem)]).toEqual([502, 'invalid_response', ['/cents']]);
    },
  );
});
