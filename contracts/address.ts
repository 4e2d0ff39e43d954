import { IsISO31661Alpha2, IsString, Length } from 'class-validator';
import { Describe } from 'keelson/contracts';

@Describe('A postal address. The country is an ISO 3166-1 alpha-2 code.')
export class Address {
  @IsString() @Length(1, 200) street!: string;
  @IsString() @Length(1, 100) city!: string;
  @IsString() @Length(1, 20) postalCode!: string;
  @IsISO31661Alpha2() country!: string;
}
