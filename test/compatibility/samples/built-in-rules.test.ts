import { plainToInstance, Type } from 'class-transformer';
import * as v from 'class-validator';
import { describe, expect, it } from 'vitest';
import { builtInRules } from '../../../src/shapes/built-in-rules.js';
import { declaredModel } from '../../../src/shapes/declared-model.js';
import { modelWith, samplesOf } from './samples-of.js';

const each = { each: true };
const date = Type(() => Date);
const plain = `IsString IsAlpha IsAlphanumeric IsAscii IsBIC IsBase32 IsBase58 IsBase64 IsBooleanString IsBtcAddress
  IsCreditCard IsCurrency IsDataURI IsDateString IsDecimal IsEAN IsEmail IsEthereumAddress IsFQDN IsFirebasePushId
  IsFullWidth IsHSL IsHalfWidth IsHexColor IsHexadecimal IsIBAN IsIP IsISBN IsISIN IsISO31661Alpha2 IsISO31661Alpha3
  IsISO31661Numeric IsISO8601 IsISRC IsISSN IsJSON IsJWT IsLatLong IsLocale IsLowercase IsMACAddress IsMagnetURI
  IsMilitaryTime IsMimeType IsMobilePhone IsMongoId IsMultibyte IsNumberString IsOctal IsPhoneNumber IsPort IsRFC3339
  IsRgbColor IsSemVer IsStrongPassword IsSurrogatePair IsTimeZone IsUUID IsUppercase IsUrl IsVariableWidth
  IsISO4217CurrencyCode IsTaxId IsISO6391 IsInt IsNumber IsNegative IsPositive IsBoolean IsObject IsNotEmptyObject
  IsArray ArrayNotEmpty ArrayUnique IsDefined IsEmpty IsNotEmpty IsLatitude IsLongitude`.split(/\s+/);

const cases: Record<string, PropertyDecorator[]> = {
  ...Object.fromEntries(plain.map((name) => [name, [(Reflect.get(v, name) as () => PropertyDecorator)()]])),
  'contains two things and lacks a third': [v.Contains('x-'), v.Contains('!'), v.NotContains('a'), v.Length(6, 9)],
  'a long minimum': [v.MinLength(5000), v.MaxLength(5000)],
  bytes: [v.IsByteLength(5, 7), v.IsMultibyte()],
  'upper-case letters of a length': [v.IsAlpha(), v.IsUppercase(), v.Length(3, 3)],
  'Greek letters': [v.IsAlpha('el-GR'), v.MinLength(4)],
  'a short email': [v.IsEmail(), v.MaxLength(8)],
  'a long email': [v.IsEmail(), v.MinLength(40), v.IsLowercase()],
  'an email at one host': [v.IsEmail({ host_whitelist: ['corp.example'], require_display_name: true })],
  'an email with a pattern': [v.IsEmail(), v.Matches(/@corp\.example$/)],
  'a URL with options': [v.IsUrl({ protocols: ['wss'], require_protocol: true, require_port: true })],
  'a URL that contains something': [v.IsUrl(), v.Contains('/hooks/')],
  'a password by lookaheads': [v.Matches(/^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[!?]).{12,}$/)],
  'a pattern with references and flags': [v.Matches(/^(?<q>['"])\p{Lu}[\u0400-\u04ff]{2}\k<q>(-)\2$/iu)],
  'a pattern as text': [v.Matches('^sku_[a-f]{4}$', 'i')],
  'a slug of a length': [v.Matches(/^[a-z\d]+(?:-[a-z\d]+)*$/), v.Length(30, 40)],
  'a negative lookahead': [v.Matches(/^(?!a)(?!.*--)[a-z-]{3,5}$/)],
  'a strict password': [v.IsStrongPassword({ minLength: 40, minSymbols: 15, minNumbers: 3 })],
  'a decimal with options': [v.IsDecimal({ force_decimal: true, decimal_digits: '12', locale: 'de-DE' })],
  'a currency with options': [
    v.IsCurrency({ symbol: 'kr', require_symbol: true, symbol_after_digits: true, digits_after_decimal: [3] }),
  ],
  'URL-safe base 64': [v.IsBase64({ urlSafe: true }), v.MinLength(10)],
  'UUID 7': [v.IsUUID('7')],
  'IP 6': [v.IsIP(6)],
  'ISBN 13': [v.IsISBN(13)],
  'SHA-384': [v.IsHash('sha384')],
  'a strict date': [v.IsISO8601({ strict: true }), v.Length(10, 10)],
  'a Dutch postal code': [v.IsPostalCode('NL')],
  'a Polish postal code': [v.IsPostalCode('PL')],
  'a German mobile': [v.IsMobilePhone('de-DE', { strictMode: true })],
  'a French phone': [v.IsPhoneNumber('FR')],
  'a Spanish identity card': [v.IsIdentityCard('ES')],
  'a French passport': [v.IsPassportNumber('FR')],
  'multiples in a range': [v.IsInt(), v.IsDivisibleBy(6), v.IsDivisibleBy(35), v.Min(1000), v.Max(1100)],
  'a narrow range': [v.IsNumber({ maxDecimalPlaces: 3 }), v.Min(0.1231), v.Max(0.1249)],
  'a tiny range': [v.IsPositive(), v.Max(1e-12)],
  'a date in a range': [date, v.IsDate(), v.MinDate(new Date('2031-01-01')), v.MaxDate(new Date('2031-01-02'))],
  'a future date': [date, v.MinDate(() => new Date()), v.IsInstance(Date)],
  'one value': [v.Equals(5)],
  'what is left of an enum': [v.IsEnum({ A: 'a', B: 'b', C: 'c' }), v.NotEquals('a'), v.IsNotIn(['b'])],
  'a full unique list': [v.IsIn(['a', 'b', 'c'], each), v.ArrayUnique(), v.ArrayMinSize(3)],
  'many unique ids': [v.IsUUID('4', each), v.ArrayUnique(), v.ArrayMinSize(12), v.ArrayMaxSize(15)],
  'a list with and without': [v.IsString(each), v.ArrayContains(['x']), v.ArrayNotContains(['a']), v.ArrayMinSize(3)],
};

describe('samples for built-in rules', () => {
  it.each(Object.entries(cases))('pass class-validator itself: %s', (_, decorators) => {
    const model = modelWith(...decorators);
    const samples = samplesOf(model);
    expect(samples.omissions).toEqual([]);
    const drawn = samples.draw({ seed: 1, runs: 10 });
    expect(drawn.some(({ wire }) => wire.value !== undefined && wire.value !== null)).toBe(true);
    for (const { wire } of drawn) expect(v.validateSync(plainToInstance(model, wire))).toEqual([]);
  });

  it('are tried above for every rule that there is', () => {
    const fields = Object.values(cases).flatMap((decorators) => declaredModel(modelWith(...decorators)).fields);
    const tried = new Set(fields.flatMap(({ rules }) => rules.map(({ name }) => name)));
    expect([...builtInRules.keys()].filter((name) => !tried.has(name))).toEqual([]);
  });
});
