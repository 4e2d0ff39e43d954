import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsEmail,
  IsIn,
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
import { currencies, type Currency } from './currency.js';
import { Line, maxAmount, maxLines, maxQuantity, maxTotal } from './line.js';

export class QuoteLine {
  @IsString() @Length(1, 64) sku!: string;
  @IsInt() @Min(1) @Max(maxQuantity) quantity!: number;
  @IsInt() @Min(0) @Max(maxAmount) amount!: number;
  @IsOptional() @IsString() @MaxLength(500) note?: string | null;
}

export class Quote {
  @IsIn(currencies) currency!: Currency;
  @ValidateNested() @Type(() => Address) shipTo!: Address;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(maxLines)
  @ValidateNested({ each: true })
  @Type(() => QuoteLine)
  lines!: QuoteLine[];

  @IsInt() @Min(0) @Max(maxTotal) total!: number;
}

@Message('PriceQuote', { anonymous: true, group: 'Orders', summary: 'Price a basket without ordering it.' })
@Describe('Needs no credentials and stores nothing. The postal code 00000 is refused with 422 undeliverable.')
export class PriceQuote {
  static readonly returns = Quote;

  @IsEmail() email!: string;
  @IsIn(currencies) currency!: Currency;
  @ValidateNested() @Type(() => Address) shipTo!: Address;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(maxLines)
  @ValidateNested({ each: true })
  @Type(() => Line)
  lines!: Line[];
}
