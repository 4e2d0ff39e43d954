import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { change, createApi, Message, version } from 'keelson';
import { decorate } from '../decorate.mjs';
import { price } from '../price.mjs';
import { quoteFields } from '../quote-fields.mjs';
import { quote } from '../quote.mjs';
import { handlerFor } from './handler-for.mjs';
import { releaseDay } from './release-day.mjs';
import { timeDispatch } from './time-dispatch.mjs';

const eras = [0, 1, 2, 3, 4];
const newCurrencies = ['CHF', 'JPY', 'CAD', 'AUD', 'SEK'];
const renamed = ['postalCode', 'sku', 'unitPrice', 'amount', 'total'];
const fieldsNamed = (prefix, value) => Object.fromEntries(eras.map((era) => [`${prefix}${era}`, value]));
const nameIn = (era, newest) => (era === eras.length ? newest : `${newest}${era}`);

const { Address, Line, request, item, text, integer, listOf } = quoteFields(validator, transformer);
const currency = [validator.IsIn(['USD', 'EUR', 'GBP', ...newCurrencies])];
const QuoteLine = decorate('QuoteLine', { ...item, amount: integer(0, 1e12) });
const Quote = decorate('Quote', {
  currency,
  shipTo: request.shipTo,
  lines: listOf(QuoteLine),
  total: integer(0, 1e15),
});
const PriceQuote = decorate('PriceQuote', { ...request, currency, ...fieldsNamed('added', text(20)) });
PriceQuote.returns = Quote;
Message('PriceQuote')(PriceQuote);

/** One api with 51 versions, called in its newest or its oldest. Both payloads have as many fields and rules. */
export function history({ back, timing }) {
  const changes = eras.flatMap(tenChanges);
  const versions = [
    version('1.0.0', { released: releaseDay(0) }),
    ...changes.map((one, index) => version(`${index + 2}.0.0`, { released: releaseDay(index + 1) }, [one])),
  ];
  const api = createApi({ title: 'History', versions, handlers: [handlerFor(PriceQuote, price)] });
  const { payload, answer } = back === 0 ? quote() : inOldestWords(quote());
  const whole = { ...payload, ...fieldsNamed(back === 0 ? 'added' : 'removed', 'web') };
  return timeDispatch(
    api,
    versions.at(-1 - back).version,
    JSON.parse(JSON.stringify({ payload: whole, answer })),
    timing,
  );
}

function tenChanges(era) {
  const rename = (models, field) =>
    change(models, 'A better name.').renamed(nameIn(era, field), nameIn(era + 1, field));
  const both = [PriceQuote, Quote];
  return [
    rename(Address, 'postalCode'),
    change(PriceQuote, 'A new field.').added(`added${era}`, { default: 'web' }),
    rename([Line, QuoteLine], 'sku'),
    change(both, 'A better spelling.').valueRenamed('currency', nameIn(era, 'EUR'), nameIn(era + 1, 'EUR')),
    rename(Line, 'unitPrice'),
    change(PriceQuote, 'No longer needed.').removed(decorate(`Removed${era}`, { [`removed${era}`]: text(20) })),
    rename(QuoteLine, 'amount'),
    change(both, 'A new currency.').valueAdded('currency', newCurrencies[era], { olderSee: 'USD' }),
    rename(Quote, 'total'),
    change(Address, 'Longer names.').replaced(decorate(`City${era}`, { city: text(50 + era) }), ['city'], {
      loosened: true,
    }),
  ];
}

function inOldestWords(value) {
  const words = new RegExp(`"(${[...renamed, 'EUR'].join('|')})"`, 'g');
  return JSON.parse(JSON.stringify(value).replace(words, (_, word) => `"${nameIn(0, word)}"`));
}
