// The recipes of docs/recipes.md, each served and called as an older client would.
import 'reflect-metadata';
import { Type } from 'class-transformer';
import { Equals, IsIn, IsInt, IsOptional, IsString, MaxLength, ValidateNested } from 'class-validator';
import { behaviour, change, createApi, Handles, Message, version, type RequestContext } from 'keelson';
import { expect, it } from 'vitest';
import { first, handlerOf, serve } from '../shapes/dto.js';

const versionsWith = (...changes) => [first, version('2.0.0', { released: '2025-06-01' }, changes)];

/** What the handler gets for a 1.0.0 payload, and what that caller gets when the handler answers with `answer`. */
async function callOld(model, stated, payload, answer = undefined) {
  model.returns = model;
  const { received, body } = await serve(model, { versions: versionsWith(stated), answer })(payload, '1.0.0');
  return { received, body };
}

it('renames a field', async () => {
  class Address {
    @IsString() postalCode!: string;
  }
  const renamed = change(Address, 'Not every postal code is a ZIP code.').renamed('zip', 'postalCode');
  expect(await callOld(Address, renamed, { zip: '1' })).toEqual({ received: { postalCode: '1' }, body: { zip: '1' } });
});

it('adds fields', async () => {
  class Order {
    @IsOptional() @IsString() note?: string | null;
    @IsIn(['USD', 'EUR']) currency!: string;
  }
  const added = change(Order, 'Orders have a note and a currency.').added('note').added('currency', { default: 'USD' });
  expect(await callOld(Order, added, {})).toEqual({ received: { currency: 'USD' }, body: {} });
});

it('removes a field', async () => {
  class Order {
    @IsString({ each: true }) skus!: string[];
  }
  class Count {
    @IsInt() count!: number;
  }
  const removed = change(Order, 'The count is the length of the list.').removed(Count, {
    down: ({ skus }: { skus: string[] }) => ({ count: skus.length }),
  });
  const sent = { skus: ['a'], count: 1 };
  expect(await callOld(Order, removed, sent)).toEqual({ received: { skus: ['a'] }, body: sent });
});

it('changes a rule', async () => {
  class Post {
    @IsString() @MaxLength(80) title!: string;
  }
  class LongTitle {
    @IsString() @MaxLength(200) title!: string;
  }
  const shorter = change(Post, 'Titles are shorter.').replaced(LongTitle, ['title'], { tightened: true });
  expect((await callOld(Post, shorter, { title: 'a'.repeat(200) })).received.title).toHaveLength(200);
});

it('moves fields into a nested model', async () => {
  class Size {
    @IsInt() width!: number;
    @IsInt() height!: number;
  }
  class Image {
    @ValidateNested() @Type(() => Size) size!: Size;
  }
  class FlatSize {
    @IsInt() width!: number;
    @IsInt() height!: number;
  }
  const nested = change(Image, 'The size is a model of its own.').replaced(FlatSize, ['size'], {
    up: ({ width, height }) => ({ size: { width, height } }),
    down: ({ size }) => size,
  });
  const size = { width: 4, height: 3 };
  expect(await callOld(Image, nested, size)).toEqual({ received: { size }, body: size });
});

it('renames and adds enum values', async () => {
  class Order {
    @IsIn(['open', 'cancelled', 'refunded']) status!: string;
  }
  const values = change(Order, 'The statuses are finer.')
    .valueRenamed('status', 'pending', 'open')
    .valueAdded('status', 'refunded', { olderSee: 'cancelled' });
  expect(await callOld(Order, values, { status: 'pending' }, () => ({ status: 'refunded' }))).toEqual({
    received: { status: 'open' },
    body: { status: 'cancelled' },
  });
});

it('adds a union branch', async () => {
  class Card {
    @Equals('card') method!: 'card';
    @IsString() label!: string;
  }
  class Wallet {
    @Equals('wallet') method!: 'wallet';
    @IsString() app!: string;
  }
  const subTypes = [
    { name: 'card', value: Card },
    { name: 'wallet', value: Wallet },
  ];
  class Order {
    @ValidateNested() @Type(() => Object, { discriminator: { property: 'method', subTypes } }) payment!: Card | Wallet;
  }
  const wallets = change(Order, 'Wallets can pay.').valueAdded('payment', 'wallet', {
    olderSee: ({ app }: { app: string }) => ({ method: 'card', label: app }),
  });
  const answer = () => ({ payment: { method: 'wallet', app: 'Purse' } });
  const { body } = await callOld(Order, wallets, { payment: { method: 'card', label: '' } }, answer);
  expect(body).toEqual({ payment: { method: 'card', label: 'Purse' } });
});

it('adds, withdraws and renames messages', async () => {
  @Message('Refund')
  class Refund {}
  @Message('Fax')
  class Fax {}
  @Message('ListOrders', { route: 'GET /orders' })
  class ListOrders {}
  const versions = versionsWith(
    change(Refund, 'Orders can be refunded.').introduced(),
    change(Fax, 'Nobody faxes.').withdrawn(),
    change(ListOrders, 'Listing is a GET.').wasExposedAs({ name: 'FindOrders', route: 'POST /orders/find' }),
  );
  const api = createApi({ title: 'Test', versions, handlers: [Refund, Fax, ListOrders].map((one) => handlerOf(one)) });
  const statuses = (name) =>
    Promise.all(
      ['Refund', 'Fax', 'FindOrders'].map(async (message) => (await api.dispatch({ message, version: name })).status),
    );
  expect([await statuses('1.0.0'), await statuses('2.0.0')]).toEqual([
    [404, 204, 204],
    [204, 404, 404],
  ]);
});

it('changes behaviour', async () => {
  class Names {
    @IsString({ each: true }) names!: string[];
  }
  @Message('ListNames')
  class ListNames {
    static readonly returns = Names;
  }
  const sortsNames = behaviour('Names are sorted.');

  @Handles(ListNames)
  class ListNamesHandler {
    handle(_: ListNames, context: RequestContext): Names {
      const names = ['Bo', 'Al'];
      return { names: context.has(sortsNames) ? names.toSorted() : names };
    }
  }
  const api = createApi({ title: 'Test', versions: versionsWith(sortsNames), handlers: [ListNamesHandler] });
  const firstName = async (name) => (await api.dispatch({ message: 'ListNames', version: name })).body.names[0];
  expect([await firstName('1.0.0'), await firstName('2.0.0')]).toEqual(['Bo', 'Al']);
});
