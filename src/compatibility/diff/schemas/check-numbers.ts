import { checkFormat } from './check-format.js';
import { boundOf, possibleValues, wholeBound, type Bound } from './domain.js';
import { changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { stated, type Kind } from './schema.js';

/** Checks bounds, `multipleOf` and numeric formats. */
export function checkNumbers(inquiry: Inquiry, kinds: readonly Kind[]): void {
  const { narrow, wide } = inquiry;
  const whole = !kinds.includes('fraction');
  const lists = kinds.filter((kind) => kind === 'integer' || kind === 'fraction').map((k) => possibleValues(narrow, k));
  const values = lists.includes(undefined) ? undefined : lists.flat().filter((value) => typeof value === 'number');

  const keepsTo = (required: Bound, sign: 1 | -1): boolean => {
    const own = boundOf(narrow, sign);
    if (isWithin(whole ? wholeBound(own) : own, required)) return true;
    return values?.every((value) => isWithin({ limit: value * sign, exclusive: false }, required)) ?? false;
  };
  for (const sign of [1, -1] as const) {
    const required = boundOf(wide, sign);
    if (keepsTo(required, sign)) continue;
    const show = ({ limit, exclusive }: Bound): string | undefined =>
      limit === -Infinity ? undefined : `${limit * sign}${exclusive ? ' (exclusive)' : ''}`;
    inquiry.report(changed(sign === 1 ? 'minimum' : 'maximum', show(boundOf(narrow, sign)), show(required)));
  }

  const steps = stated(narrow, 'multipleOf');
  for (const step of stated(wide, 'multipleOf')) {
    const divides = (value: number): boolean => isMultiple(value, step);
    if (steps.some(divides) || (whole && divides(1)) || values?.every(divides)) continue;
    inquiry.report(changed('multipleOf', steps[0], step));
  }

  checkFormat(inquiry, 'number', (format) => {
    const bits = /^int(8|16|32|64)$/.exec(format)?.[1];
    if (!bits || !whole) return false;
    const limit = -(2 ** (Number(bits) - 1));
    return keepsTo({ limit, exclusive: false }, 1) && keepsTo({ limit, exclusive: true }, -1);
  });
}

function isWithin(own: Bound, required: Bound): boolean {
  return own.limit > required.limit || (own.limit === required.limit && (own.exclusive || !required.exclusive));
}

// In decimal, as the numbers were written: in binary, 0.3 is no multiple of 0.1.
function isMultiple(value: number, step: number): boolean {
  if (step === 0 || !Number.isFinite(value) || !Number.isFinite(step)) return value === step;
  const [dividend, divisor] = [decimal(value), decimal(step)];
  const scale = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof dividend): bigint => digits * 10n ** BigInt(exponent - scale);
  return scaled(dividend) % scaled(divisor) === 0n;
}

function decimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent = ''] = value.toExponential().split('e');
  const [units = '', decimals = ''] = mantissa.split('.');
  return { digits: BigInt(units + decimals), exponent: Number(exponent) - decimals.length };
}
