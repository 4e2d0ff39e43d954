import { decorate } from './decorate.mjs';

/** The rules of contracts/quotes.ts, written with the given copies of class-validator and class-transformer. */
export function quoteFields(v, { Type }) {
  const text = (max) => [v.IsString(), v.Length(1, max)];
  const integer = (min, max) => [v.IsInt(), v.Min(min), v.Max(max)];
  const listOf = (model) => [
    v.IsArray(),
    v.ArrayMinSize(1),
    v.ArrayMaxSize(1000),
    v.ValidateNested({ each: true }),
    Type(() => model),
  ];
  const item = { sku: text(64), quantity: integer(1, 10_000), note: [v.IsOptional(), v.IsString(), v.MaxLength(500)] };
  const Address = decorate('Address', {
    street: text(200),
    city: text(100),
    postalCode: text(20),
    country: [v.IsISO31661Alpha2()],
  });
  const Line = decorate('Line', { ...item, unitPrice: integer(0, 100_000_000) });
  const request = {
    email: [v.IsEmail()],
    currency: [v.IsIn(['USD', 'EUR', 'GBP'])],
    shipTo: [v.ValidateNested(), Type(() => Address)],
    lines: listOf(Line),
  };
  return { Address, Line, request, item, text, integer, listOf };
}
