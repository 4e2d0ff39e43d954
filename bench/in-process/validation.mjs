import 'reflect-metadata';
import assert from 'node:assert/strict';
import { IsEmail, IsInt, IsOptional, IsString, Length, Min } from 'class-validator';
import { badPayloads } from '../bad-payloads.mjs';
import { decorate } from '../decorate.mjs';
import { quote } from '../quote.mjs';
import { timeCalls } from './time-calls.mjs';

/** From parsed JSON to validated instances, and nothing else. */
export async function validation({ stock, others, timing }) {
  // All copies of class-validator in a process keep their metadata in one place, so the peers' copy sees these too.
  for (let index = 0; index < others; index++) {
    decorate(`Other${index}`, {
      name: [IsString(), Length(1, 100)],
      email: [IsOptional(), IsEmail()],
      count: [IsInt(), Min(0)],
    });
  }
  const decode = stock ? (await import('../peers/stock-decode.mjs')).stockDecode : await compiledDecode();
  for (const [fault, bad] of badPayloads()) assert.throws(() => decode(bad), /not valid/, `It accepted ${fault}.`);

  const { payload } = quote();
  const { rate, last } = await timeCalls(() => decode(payload), timing);
  assert.deepEqual(JSON.parse(JSON.stringify(last)), payload);
  const classes = [last, last.shipTo, last.lines[9]].map(({ constructor }) => constructor.name);
  assert.deepEqual(classes, ['PriceQuote', 'Address', 'Line']);
  return { rate };
}

/** The call that the pipeline makes for the reference API's PriceQuote. */
async function compiledDecode() {
  const { loadApi } = await import('../../dist/cli/load-api.js');
  const { describeApi } = await import('../../dist/dispatch/api-description.js');
  const { history, messages, unknownFields } = describeApi((await loadApi()).api);
  const { message } = messages.find(({ declaration }) => declaration.name === 'PriceQuote');
  const edition = history.edition(message, history.newest);
  const options = { unknownFields, maxErrors: 100 };
  return (body) => edition.decode({ body }, options);
}
