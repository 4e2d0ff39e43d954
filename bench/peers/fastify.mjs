import { isISO31661Alpha2 } from 'class-validator';
import Fastify from 'fastify';
import { price } from '../price.mjs';

const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const countries = letters.flatMap((first) => letters.map((second) => first + second)).filter(isISO31661Alpha2);

const text = (maxLength) => ({ type: 'string', minLength: 1, maxLength });
const integer = (minimum, maximum) => ({ type: 'integer', minimum, maximum });
const listOf = (items) => ({ type: 'array', minItems: 1, maxItems: 1000, items });
const object = (required, optional) => ({
  type: 'object',
  additionalProperties: false,
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const currency = { type: 'string', enum: ['USD', 'EUR', 'GBP'] };
const country = { type: 'string', enum: countries };
const shipTo = object({ street: text(200), city: text(100), postalCode: text(20), country });
const note = { type: 'string', nullable: true, maxLength: 500 };
const lines = (money) => listOf(object({ sku: text(64), quantity: integer(1, 10_000), ...money }, { note }));

const schema = {
  body: object({
    email: { type: 'string', format: 'email' },
    currency,
    shipTo,
    lines: lines({ unitPrice: integer(0, 100_000_000) }),
  }),
  response: { 200: object({ currency, shipTo, lines: lines({ amount: integer(0, 1e12) }), total: integer(0, 1e15) }) },
};

// By default Ajv would take "2" for a number, which the others refuse.
const app = Fastify({ ajv: { customOptions: { coerceTypes: false } } });
app.post('/api/PriceQuote', { schema, constraints: { version: '3.0.0' } }, (request, reply) => {
  const quote = price(request.body);
  if (quote === undefined) reply.code(422).send({ code: 'undeliverable' });
  else reply.send(quote);
});
console.log(await app.listen({ port: 0, host: '127.0.0.1' }));
