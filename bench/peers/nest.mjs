import 'reflect-metadata';
import { Body, Controller, HttpCode, Module, Post, UnprocessableEntityException, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { price } from '../price.mjs';
import { PriceQuote } from './price-quote.mjs';

class QuotesController {
  priceQuote(payload) {
    const quote = price(payload);
    if (quote === undefined) throw new UnprocessableEntityException('undeliverable');
    return quote;
  }
}

// What TypeScript emits for `@Post('PriceQuote') @HttpCode(200) priceQuote(@Body() payload: PriceQuote)`.
const method = [QuotesController.prototype, 'priceQuote'];
Reflect.defineMetadata('design:paramtypes', [PriceQuote], ...method);
Body()(...method, 0);
Reflect.decorate([Post('PriceQuote'), HttpCode(200)], ...method, Object.getOwnPropertyDescriptor(...method));
Controller('api')(QuotesController);

class AppModule {}
Module({ controllers: [QuotesController] })(AppModule);

const app = await NestFactory.create(AppModule, { logger: ['fatal', 'error', 'warn'] });
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
