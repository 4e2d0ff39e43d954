import type { Rule } from '../../shapes/rule.js';
import type { Values } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';

/** Strings that can only be known from a rule's own options. */
export function optionStrings({ name, constraints: [first] }: Rule): string[] {
  const options: Values = isValues(first) ? first : {};
  const texts = (key: string): string[] => [options[key]].flat().filter((one) => typeof one === 'string');
  const count = (key: string, otherwise: number): number => Math.min(Number(options[key] ?? otherwise) || 0, 1000);
  switch (name) {
    case 'isEmail':
      return texts('host_whitelist').flatMap((host) => [`a@${host}`, `A <a@${host}>`]);
    case 'isUrl':
      return [...texts('protocols'), 'https'].flatMap((protocol) =>
        [...texts('host_whitelist'), 'example.com'].flatMap((host) => [
          `${protocol}://${host}/a`,
          `${protocol}://${host}:8443/a`,
        ]),
      );
    case 'isStrongPassword': {
      const kinds = Object.entries({ minLowercase: 'a', minUppercase: 'A', minNumbers: '1', minSymbols: '!' });
      const least = kinds.map(([key, character]) => character.repeat(count(key, 1))).join('');
      return [least.padEnd(count('minLength', 8), 'b')];
    }
    case 'isDecimal': {
      const places = texts('decimal_digits').flatMap((range) => range.match(/\d{1,3}/g) ?? []);
      return places.flatMap((digits) => ['.', ',', '٫'].map((point) => `1${point}${'5'.repeat(Number(digits))}`));
    }
    case 'isCurrency': {
      const [[symbol = '$'], [point = '.']] = [texts('symbol'), texts('decimal_separator')];
      const places = [options.digits_after_decimal ?? 2].flat().map((digits) => Math.min(Number(digits), 100));
      const amounts = ['1', ...places.map((digits) => `1${point}${'5'.repeat(digits)}`)];
      return amounts.flatMap((amount) => [amount, symbol + amount, amount + symbol, `${amount} ${symbol}`]);
    }
    default:
      return [];
  }
}
