import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsDate,
  IsIn,
  IsInt,
  IsOptional,
  IsString,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import { Describe, Message } from 'keelson/contracts';
import { currencies, type Currency } from './currency.js';
import { Line, maxLines, maxTotal } from './line.js';
import { CardPayment, CashPayment, type Payment } from './payment.js';

const orderStatuses = ['pending', 'paid', 'cancelled', 'refunded'] as const;

export type OrderStatus = (typeof orderStatuses)[number];

export class Order {
  @IsString() id!: string;
  @IsString() customerId!: string;
  @IsIn(orderStatuses) status!: OrderStatus;
  @IsIn(currencies) currency!: Currency;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(maxLines)
  @ValidateNested({ each: true })
  @Type(() => Line)
  lines!: Line[];

  @IsInt() @Min(0) @Max(maxTotal) total!: number;
  @IsOptional() @IsDate() @Type(() => Date) deliverAt!: Date | null;
  @IsDate() @Type(() => Date) placedAt!: Date;
}

@Message('PlaceOrder', { route: 'POST /orders', status: 201, group: 'Orders', summary: 'Place an order.' })
@Describe('Orders the lines for a customer. Send an Idempotency-Key header to make the call safe to repeat.')
export class PlaceOrder {
  static readonly returns = Order;

  @IsString() customerId!: string;
  @IsIn(currencies) currency!: Currency;

  @IsArray()
  @ArrayMinSize(1)
  @ArrayMaxSize(maxLines)
  @ValidateNested({ each: true })
  @Type(() => Line)
  lines!: Line[];

  @Describe('Billed as the order is placed.')
  @ValidateNested()
  @Type(() => Object, {
    discriminator: {
      property: 'method',
      subTypes: [
        { name: 'cash', value: CashPayment },
        { name: 'card', value: CardPayment },
      ],
    },
    keepDiscriminatorProperty: true,
  })
  payment!: Payment;

  @IsOptional() @IsDate() @Type(() => Date) deliverAt?: Date | null;
}

@Message('GetOrder', { route: 'GET /orders/{id}', group: 'Orders', summary: 'Read an order.' })
export class GetOrder {
  static readonly returns = Order;

  @IsString() id!: string;
}

@Message('RefundOrder', {
  route: 'POST /orders/{id}/refund',
  group: 'Orders',
  summary: 'Refund a paid order, or cancel a pending one.',
})
export class RefundOrder {
  static readonly returns = Order;

  @IsString() id!: string;
}
