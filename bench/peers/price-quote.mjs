import 'reflect-metadata';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { quoteFields } from '../quote-fields.mjs';
import { decorate } from '../decorate.mjs';

const { request } = quoteFields(validator, transformer);

/** The reference API's rules. `IsObject` is added, because `ValidateNested` alone lets a list through. */
export const PriceQuote = decorate('PriceQuote', { ...request, shipTo: [validator.IsObject(), ...request.shipTo] });
