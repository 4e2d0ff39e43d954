import { plainToInstance } from 'class-transformer';
import { validate } from 'class-validator';
import express from 'express';
import { price } from '../price.mjs';
import { PriceQuote } from './price-quote.mjs';

const app = express();
app.use(express.json());
app.post('/api/PriceQuote', async (request, response) => {
  const payload = plainToInstance(PriceQuote, request.body);
  const errors = await validate(payload, { whitelist: true });
  if (errors.length > 0) return response.status(400).json({ errors });
  const quote = price(payload);
  return quote ? response.json(quote) : response.status(422).json({ code: 'undeliverable' });
});

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
