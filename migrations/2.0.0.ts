import { Type } from 'class-transformer';
import { IsEmail, IsOptional, IsString, Length, ValidateNested } from 'class-validator';
import { behaviour, change, version } from 'keelson/contracts';
import { Address } from '../contracts/address.js';
import { CreateCustomer, Customer } from '../contracts/customers.js';
import { PlaceOrder } from '../contracts/orders.js';

class FullName {
  // Newer callers may store two parts of 100 characters, and a space joins them.
  @IsString() @Length(1, 201) name!: string;
}

class CreateCustomerV1 {
  @IsString() @Length(1, 100) name!: string;
  @IsEmail() email!: string;
  @IsOptional() @IsString() @Length(1, 30) phone?: string | null;
  @ValidateNested() @Type(() => Address) address!: Address;
}

interface NameParts {
  givenName: string;
  familyName: string;
}

/** A space at either end is no place to split: joining the parts would not give the name back. */
function splitName({ name }: FullName): NameParts {
  const space = name.lastIndexOf(' ', name.length - 2);
  return space > 0
    ? { givenName: name.slice(0, space), familyName: name.slice(space + 1) }
    : { givenName: name, familyName: '' };
}

function joinName({ givenName, familyName }: NameParts): FullName {
  return { name: familyName === '' ? givenName : `${givenName} ${familyName}` };
}

export default version('2.0.0', { released: '2025-09-01' }, [
  change(Address, 'Not every postal code is a ZIP code.').renamed('zip', 'postalCode'),

  change(Customer, 'A name has two parts.').replaced(FullName, ['givenName', 'familyName'], {
    up: splitName,
    down: joinName,
  }),
  change(CreateCustomer, 'A name has two parts.').was(CreateCustomerV1, { up: splitName, down: joinName }),

  change(PlaceOrder, 'An order says how it is paid.').added('payment', { default: { method: 'cash' } }),
  behaviour('An order is billed as it is placed, so it starts as paid instead of pending.'),
]);
