import { IsISO31661Alpha2, IsString, Length } from 'class-validator';

export class Address {
  @IsString() @Length(1, 200) street!: string;
  @IsString() @Length(1, 100) city!: string;
  @IsString() @Length(1, 20) postalCode!: string;
  @IsISO31661Alpha2() country!: string;
}
