import { Equals, IsString, Length } from 'class-validator';
import { Describe } from 'keelson/contracts';

export class CashPayment {
  @Equals('cash') method!: 'cash';
}

@Describe('The token "declined" is always refused, with 402 payment_declined.')
export class CardPayment {
  @Equals('card') method!: 'card';
  @IsString() @Length(1, 100) token!: string;
}

export type Payment = CashPayment | CardPayment;
