import { Type } from 'class-transformer';
import { IsArray, IsBoolean, IsDate, IsEmail, IsInt, IsOptional, IsString } from 'class-validator';
import { Length, Max, Min, ValidateNested } from 'class-validator';
import { change, Message, version } from 'keelson/contracts';
import { Address, GetOrder, orderHandlers, PlaceOrder, PriceQuote } from './1.0.0.js';
import { customerHandlers } from './customer-handlers.js';
import type { Release } from './release.js';

class Customer {
  @IsString() id!: string;
  @IsString() name!: string;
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
  @IsString() @Length(1, 100) name!: string;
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

const release: Release = {
  versions: [
    version('1.0.0', { released: '2025-01-15' }),
    version('1.1.0', { released: '2025-04-01' }, [
      change([CreateCustomer, Customer], 'A customer may have a phone number.').added('phone'),
      change(ListCustomers, 'Customers can be listed by whether they have one.').added('hasPhone'),
      change(DeleteCustomer, 'A customer can be deleted.').introduced(),
    ]),
  ],
  messages: { CreateCustomer, GetCustomer, ListCustomers, DeleteCustomer, PriceQuote, PlaceOrder, GetOrder },
  Address,
  handlers: () => [...customerHandlers(release.messages), ...orderHandlers()],
};

export default release;
