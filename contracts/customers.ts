import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsDate,
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Length,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { Describe, Message } from 'keelson/contracts';
import { Address } from './address.js';

export const defaultPageSize = 20;
const maxPageSize = 100;

export class Customer {
  @IsString() id!: string;
  @IsString() @Length(1, 100) givenName!: string;
  @IsString() @MaxLength(100) familyName!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() @Length(1, 30) phone!: string | null;
  @ValidateNested() @Type(() => Address) address!: Address;
  @IsDate() @Type(() => Date) createdAt!: Date;
}

export class CustomerPage {
  @IsArray() @ArrayMaxSize(maxPageSize) @ValidateNested({ each: true }) @Type(() => Customer) customers!: Customer[];
  /** The next page's `after`, or null on the last page. */
  @IsOptional() @IsString() next!: string | null;
}

@Message('CreateCustomer', { route: 'POST /customers', status: 201, group: 'Customers', summary: 'Add a customer.' })
export class CreateCustomer {
  static readonly returns = Customer;

  @IsString() @Length(1, 100) givenName!: string;
  @IsString() @MaxLength(100) familyName!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() @Length(1, 30) phone?: string | null;
  @ValidateNested() @Type(() => Address) address!: Address;
}

@Message('GetCustomer', { route: 'GET /customers/{id}', group: 'Customers', summary: 'Read a customer.' })
export class GetCustomer {
  static readonly returns = Customer;

  @IsString() id!: string;
}

@Message('ListCustomers', { route: 'GET /customers', group: 'Customers', summary: 'List customers, oldest first.' })
@Describe('For the following page, send the "next" of an answer as "after". It is null on the last page.')
export class ListCustomers {
  static readonly returns = CustomerPage;

  @IsOptional() @IsInt() @Min(1) @Max(maxPageSize) limit?: number | null = defaultPageSize;
  @IsOptional() @IsString() after?: string | null;
  @IsOptional() @IsBoolean() hasPhone?: boolean | null;
}

@Message('DeleteCustomer', {
  route: 'DELETE /customers/{id}',
  group: 'Customers',
  summary: 'Delete a customer. Their orders stay.',
})
export class DeleteCustomer {
  @IsString() id!: string;
}
