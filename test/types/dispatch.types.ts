// Compiled by types.test.ts, never run. Each @ts-expect-error fails the test if its line compiles.
import { Handles, Message, type Api, type RequestContext } from 'keelson';
import { expectTypeOf } from 'vitest';

class Line {
  sku!: string;
  label(): string {
    return this.sku;
  }
}

class Order {
  id!: string;
  lines!: Line[];
  placedAt!: Date;
}

@Message('PlaceOrder')
class PlaceOrder {
  static readonly returns = Order;
  lines!: Line[];
  note?: string | null;
}

@Message('Cancel')
class Cancel {
  id!: string;
}

declare const order: Order;

@Handles(PlaceOrder)
export class TakesDependencies {
  constructor(readonly context: RequestContext) {}
  async handle(_message: PlaceOrder, _context: RequestContext): Promise<Order> {
    return order;
  }
}

@Handles(PlaceOrder, { versions: '<2' })
export class ReturnsPlainData {
  handle() {
    return { id: '1', lines: [{ sku: 'a' }], placedAt: new Date(), more: true };
  }
}

@Handles(Cancel)
export class ReturnsNothing {
  async handle(_message: Cancel): Promise<void> {}
}

// @ts-expect-error It has no handle method.
@Handles(PlaceOrder)
export class Empty {}

// @ts-expect-error It takes another message.
@Handles(PlaceOrder)
export class WrongMessage {
  handle = (_message: Cancel): Order => order;
}

// @ts-expect-error It asks for more than the message has.
@Handles(PlaceOrder)
export class Greedy {
  handle(_message: PlaceOrder & { coupon: string }): Order {
    return order;
  }
}

// @ts-expect-error Its second parameter is no context.
@Handles(PlaceOrder)
export class WrongContext {
  handle = (_message: PlaceOrder, _context: string): Order => order;
}

// @ts-expect-error Its answer lacks fields.
@Handles(PlaceOrder)
export class Incomplete {
  handle = async () => ({ id: '1' });
}

// @ts-expect-error It may give no answer.
@Handles(PlaceOrder)
export class Unsure {
  handle = (): Order | undefined => order;
}

// @ts-expect-error Its answer would be dropped.
@Handles(Cancel)
export class Unheard {
  handle = (): Order => order;
}

export async function sending(api: Api, context: RequestContext): Promise<void> {
  expectTypeOf(await api.send(PlaceOrder, { lines: [{ sku: 'a' }] })).toEqualTypeOf<Order>();
  expectTypeOf(await context.send(PlaceOrder, { lines: [], note: null })).toEqualTypeOf<Order>();
  expectTypeOf(await api.send(Cancel, new Cancel(), { caller: { id: 'a' } })).toBeVoid();

  // @ts-expect-error A required field is missing.
  await api.send(PlaceOrder, {});
  // @ts-expect-error A nested field has the wrong type.
  await api.send(PlaceOrder, { lines: [{ sku: 1 }] });
  // @ts-expect-error The message has no such field.
  await context.send(Cancel, { id: '1', reason: '' });
  // @ts-expect-error A message is sent by its class.
  await api.send('Cancel', { id: '1' });
  // @ts-expect-error It is no Order.
  api.render(Order, { id: '1' }, '1.0.0');
}
