import { Type } from 'class-transformer';
import { IsArray, IsDate, IsEmail, IsIn, IsInt, IsNumber, IsOptional, IsString } from 'class-validator';
import { Length, Max, Min, ValidateNested } from 'class-validator';
import { Message, version } from 'keelson/contracts';
import { handler } from '../handler.js';
import { now, requireDeliverable, Table, type Release } from './release.js';

export const currencies = ['USD', 'EUR', 'GBP'];

export class Address {
  @IsString() street!: string;
  @IsString() city!: string;
  @IsString() @Length(1, 20) zip!: string;
  @IsString() country!: string;
}

class Customer {
  @IsString() id!: string;
  @IsString() name!: string;
  @IsEmail() email!: string;
  @ValidateNested() @Type(() => Address) address!: Address;
  @IsDate() @Type(() => Date) createdAt!: Date;
}

class CustomerPage {
  @IsArray() @ValidateNested({ each: true }) @Type(() => Customer) customers!: Customer[];
  @IsOptional() @IsString() next!: string | null;
}

@Message('CreateCustomer', { route: 'POST /customers', status: 201 })
class CreateCustomer {
  static readonly returns = Customer;
  @IsString() @Length(1, 100) name!: string;
  @IsEmail() email!: string;
  @ValidateNested() @Type(() => Address) address!: Address;
}

@Message('GetCustomer', { route: 'GET /customers/{id}' })
class GetCustomer {
  static readonly returns = Customer;
  @IsString() id!: string;
}

@Message('ListCustomers', { route: 'GET /customers' })
class ListCustomers {
  static readonly returns = CustomerPage;
  @IsOptional() @IsInt() @Min(1) @Max(100) limit?: number | null = 20;
}

export class Line {
  @IsString() sku!: string;
  @IsInt() @Min(1) quantity!: number;
  @IsNumber({ maxDecimalPlaces: 2 }) @Min(0) @Max(1_000_000) price!: number;
  @IsOptional() @IsString() note?: string | null;
}

export class QuoteLine {
  @IsString() sku!: string;
  @IsInt() quantity!: number;
  @IsNumber() amount!: number;
  @IsOptional() @IsString() note?: string | null;
}

class Quote {
  @IsIn(currencies) currency!: string;
  @ValidateNested() @Type(() => Address) shipTo!: Address;
  @IsArray() @ValidateNested({ each: true }) @Type(() => QuoteLine) lines!: QuoteLine[];
  @IsNumber() total!: number;
}

@Message('PriceQuote', { anonymous: true })
export class PriceQuote {
  static readonly returns = Quote;
  @IsEmail() email!: string;
  @IsIn(currencies) currency!: string;
  @ValidateNested() @Type(() => Address) shipTo!: Address;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

export class Order {
  @IsString() id!: string;
  @IsString() customerId!: string;
  @IsIn(['pending', 'paid', 'cancelled']) status!: string;
  @IsIn(currencies) currency!: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @IsNumber() total!: number;
  @IsOptional() @IsDate() @Type(() => Date) deliverAt!: Date | null;
  @IsDate() @Type(() => Date) placedAt!: Date;
}

@Message('PlaceOrder', { route: 'POST /orders', status: 201 })
export class PlaceOrder {
  static readonly returns = Order;
  @IsString() customerId!: string;
  @IsIn(currencies) currency!: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @IsOptional() @IsDate() @Type(() => Date) deliverAt?: Date | null;
}

@Message('GetOrder', { route: 'GET /orders/{id}' })
export class GetOrder {
  static readonly returns = Order;
  @IsString() id!: string;
}

export function totalOf(lines: readonly Line[]): number {
  return Math.round(lines.reduce((sum, { price, quantity }) => sum + price * quantity, 0) * 100) / 100;
}

export function priced({ lines }: { lines: Line[] }) {
  return { lines: lines.map((line) => ({ ...line, amount: totalOf([line]) })), total: totalOf(lines) };
}

export function orderOf(order: PlaceOrder, status: string): Omit<Order, 'id'> {
  return { deliverAt: null, ...order, status, total: totalOf(order.lines), placedAt: now };
}

export function orderHandlers(): never[] {
  const orders = new Table<Order>();
  return [
    handler(PlaceOrder, (order) => orders.add(orderOf(order, 'pending'))),
    handler(GetOrder, ({ id }) => orders.find(id)),
    handler(PriceQuote, (quote) => {
      requireDeliverable(quote.shipTo.zip, '/shipTo/zip');
      return { ...quote, ...priced(quote) };
    }),
  ];
}

export default {
  versions: [version('1.0.0', { released: '2025-01-15' })],
  messages: { CreateCustomer, GetCustomer, ListCustomers, PriceQuote, PlaceOrder, GetOrder },
  Address,
  handlers() {
    const customers = new Table<Customer>();
    return [
      handler(CreateCustomer, (customer) => customers.add({ ...customer, createdAt: now })),
      handler(GetCustomer, ({ id }) => customers.find(id)),
      handler(ListCustomers, ({ limit }) => ({ customers: [...customers.values()].slice(0, limit ?? 20), next: null })),
      ...orderHandlers(),
    ];
  },
} satisfies Release;
