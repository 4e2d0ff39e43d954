import { Equals, IsString, Length } from 'class-validator';

export class CashPayment {
  @Equals('cash') method!: 'cash';
}

export class CardPayment {
  @Equals('card') method!: 'card';
  @IsString() @Length(1, 100) token!: string;
}

export type Payment = CashPayment | CardPayment;
