import { Type } from 'class-transformer';
import { Equals, IsArray, IsBoolean, IsDate, IsEmail, IsIn, IsInt, IsNumber, IsOptional } from 'class-validator';
import { IsString, Length, Max, Min, ValidateNested } from 'class-validator';
import { change, Message, version } from 'keelson/contracts';
import { handler } from '../handler.js';
import { currencies, GetOrder, Line, Order, orderOf, priced, QuoteLine } from './1.0.0.js';
import { customerHandlers } from './customer-handlers.js';
import { requireDeliverable, Table, type Release } from './release.js';

class Address {
  @IsString() street!: string;
  @IsString() city!: string;
  @IsString() @Length(1, 20) postalCode!: string;
  @IsString() country!: string;
}

class Customer {
  @IsString() id!: string;
  @IsString() @Length(1, 100) givenName!: string;
  @IsString() familyName!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() phone!: string | null;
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
  @IsString() @Length(1, 100) givenName!: string;
  @IsString() familyName!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() @Length(1, 30) phone?: string | null;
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
  @IsOptional() @IsBoolean() hasPhone?: boolean | null;
}

@Message('DeleteCustomer', { route: 'DELETE /customers/{id}' })
class DeleteCustomer {
  @IsString() id!: string;
}

class Quote {
  @IsIn(currencies) currency!: string;
  @ValidateNested() @Type(() => Address) shipTo!: Address;
  @IsArray() @ValidateNested({ each: true }) @Type(() => QuoteLine) lines!: QuoteLine[];
  @IsNumber() total!: number;
}

@Message('PriceQuote', { anonymous: true })
class PriceQuote {
  static readonly returns = Quote;
  @IsEmail() email!: string;
  @IsIn(currencies) currency!: string;
  @ValidateNested() @Type(() => Address) shipTo!: Address;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

class CashPayment {
  @Equals('cash') method!: 'cash';
}

class CardPayment {
  @Equals('card') method!: 'card';
  @IsString() token!: string;
}

const subTypes = [
  { name: 'cash', value: CashPayment },
  { name: 'card', value: CardPayment },
];

@Message('PlaceOrder', { route: 'POST /orders', status: 201 })
class PlaceOrder {
  static readonly returns = Order;
  @IsString() customerId!: string;
  @IsIn(currencies) currency!: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @IsOptional() @IsDate() @Type(() => Date) deliverAt?: Date | null;

  @ValidateNested()
  @Type(() => Object, { discriminator: { property: 'method', subTypes }, keepDiscriminatorProperty: true })
  payment!: CashPayment | CardPayment;
}

class FullName {
  @IsString() name!: string;
}

class CreateCustomerV1 {
  @IsString() @Length(1, 100) name!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() @Length(1, 30) phone?: string | null;
  @ValidateNested() @Type(() => Address) address!: Address;
}

const names = {
  up({ name }: FullName) {
    const [, givenName = name, familyName = ''] = /^(.+) (.+)$/.exec(name) ?? [];
    return { givenName, familyName };
  },
  down: ({ givenName, familyName }: { givenName: string; familyName: string }) => ({
    name: [givenName, familyName].filter(Boolean).join(' '),
  }),
};

const release: Release = {
  versions: [
    version('1.0.0', { released: '2025-01-15' }),
    version('1.1.0', { released: '2025-04-01' }, [
      change([CreateCustomer, Customer], 'A customer may have a phone number.').added('phone'),
      change(ListCustomers, 'Customers can be listed by whether they have one.').added('hasPhone'),
      change(DeleteCustomer, 'A customer can be deleted.').introduced(),
    ]),
    version('2.0.0', { released: '2025-09-01' }, [
      change(Address, 'Not every postal code is a ZIP code.').renamed('zip', 'postalCode'),
      change(Customer, 'A name has two parts.').replaced(FullName, ['givenName', 'familyName'], names),
      change(CreateCustomer, 'A name has two parts.').was(CreateCustomerV1, names),
      change(PlaceOrder, 'An order says how it is paid.').added('payment', { default: { method: 'cash' } }),
    ]),
  ],
  messages: { CreateCustomer, GetCustomer, ListCustomers, DeleteCustomer, PriceQuote, PlaceOrder, GetOrder },
  Address,
  handlers() {
    const orders = new Table<Order>();
    return [
      ...customerHandlers(release.messages),
      handler(PlaceOrder, (order) => orders.add(orderOf(order, 'paid'))),
      handler(PlaceOrder, (order) => orders.add(orderOf(order, 'pending')), '<2.0.0'),
      handler(GetOrder, ({ id }) => orders.find(id)),
      handler(PriceQuote, (quote) => {
        requireDeliverable(quote.shipTo.postalCode, '/shipTo/postalCode');
        return { ...quote, ...priced(quote) };
      }),
    ];
  },
};

export default release;
