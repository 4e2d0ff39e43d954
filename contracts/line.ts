import { IsInt, IsOptional, IsString, Length, Max, MaxLength, Min } from 'class-validator';

export const maxLines = 1000;
export const maxQuantity = 10_000;
export const maxUnitPrice = 100_000_000;
export const maxAmount = maxQuantity * maxUnitPrice;
/** 10^15 cents, so sums stay exact: the safe integers end at about 9 × 10^15. */
export const maxTotal = maxLines * maxAmount;

/** Money is in cents, here and in every other model. */
export class Line {
  @IsString() @Length(1, 64) sku!: string;
  @IsInt() @Min(1) @Max(maxQuantity) quantity!: number;
  @IsInt() @Min(0) @Max(maxUnitPrice) unitPrice!: number;
  @IsOptional() @IsString() @MaxLength(500) note?: string | null;
}
