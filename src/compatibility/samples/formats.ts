/** Strings of a format, chosen so that some pass under any of the rule's options; and a pattern to search for more. */
export interface Format {
  readonly known: readonly string[];
  readonly pattern?: RegExp;
}

const format = (known: string, pattern?: RegExp): Format => ({ known: known === '' ? [] : known.split('|'), pattern });

const uuids = [1, 2, 3, 4, 5, 6, 7, 8].map((version) => `0a1b2c3d-4e5f-${version}a6b-8c7d-9e0f1a2b3c4d`).join('|');
const instants = '2024-02-29T12:30:45Z|1999-12-31T23:59:59.999+14:00|1969-07-20T20:17:00-05:30|2024-02-29 12:30:45Z';
const instant =
  /(19|20)\d\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{3})?(Z|[+-]0\d:00)/;
const iso8601 = format(`2024-02-29|${instants}|2024-02-29T12:30|2024-02|2024|2024-W09-4|2024-060|20240229`, instant);
const letters = 'a|Zz|é|ß|ж|λ|א|ع|あ|한|ก|क|ক|ක|அ|త|ಕ|ക|ਕ|ક|କ';
const phone = /(0|\+|\+[1-9]\d{0,2})?[1-9]\d{4,11}|0[1-9]\d{7,9}/;
const document = /\d{6,14}|\d{17,18}|[A-Z]{1,3}\d{5,9}|[A-Z]{0,2}\d{6,9}[A-Z]|[A-Z]{5}\d{4}[A-Z]|\d{6}[-A]\d{3}[\dA-Y]/;

/** By the name of class-validator's rule. */
export const formats: ReadonlyMap<string, Format> = new Map(
  Object.entries({
    isAlpha: format(letters, /[a-zA-Z]+/),
    isAlphanumeric: format(`${letters}|0|007|a1|۱`, /[a-zA-Z\d]+/),
    isAscii: format('', /[ -~]+/),
    isBIC: format('ABCDDEFF|ABCDGB2LXXX', /[A-Z]{4}(DE|FR|US)[A-Z2-9]{2}/),
    isBase32: format('MFRGGZDF|ME======', /([A-Z2-7]{8})+/),
    isBase58: format('2g|z', /[1-9A-HJ-NP-Za-km-z]+/),
    isBase64: format('YWJj|YQ==|YWI=|+/+/|-_-_|YQ', /([A-Za-z\d]{4})+/),
    isBooleanString: format('true|false|1|0'),
    isBtcAddress: format('', /[13][1-9A-HJ-NP-Za-km-z]{33}|bc1q[ac-hj-np-z02-9]{38}/),
    isCreditCard: format('4111111111111111|5555555555554444|378282246310005|4111 1111 1111 1111', /4\d{15}/),
    isCurrency: format('1|0.07|19.99|$1,234.50|-$0.01|1.234,50|(1.00)', /[1-9]\d{0,5}(\.\d\d)?/),
    isDataURI: format('data:,a|data:text/plain;base64,YQ==|data:image/png;base64,YWJj'),
    isDateString: iso8601,
    isDecimal: format('0|0.1|19.99|-1.5|+1|.5|007|1,5|19,99|1٫5', /-?\d{1,6}([.,]\d{1,8})?/),
    isEAN: format('00000000|4000000000006', /\d{13}|\d{8}/),
    isEmail: format(
      'a@example.com|first.last+tag@mail.example.org|A@EXAMPLE.COM|é中@example.com|"a @b"@example.com|' +
        "o'a@example.com|a@b.co|A B <a@example.com>|a@localhost|a@[192.0.2.1]",
      /[a-z\d]+(\.[a-z]+)?@([a-z]+\.)?example\.(com|org)/,
    ),
    isEthereumAddress: format('', /0x[\da-fA-F]{40}/),
    isFqdn: format('example.com|a.b.example.org|a.co|EXAMPLE.COM|é.example|example.com.|localhost|*.example.com'),
    IsFirebasePushId: format('', /[\w-]{20}/),
    isFullWidth: format('ａ|中|aあ'),
    isHSL: format('hsl(0,0%,0%)|hsla(360, 100%, 50%, 0.5)|hsl(120deg 50% 50%)'),
    isHalfWidth: format('a|ｱ|a中'),
    isHash: format('', /[\da-f]{8}|[\da-f]{32}|[\da-f]{40}|[\da-f]{48}|[\da-f]{64}|[\da-f]{96}|[\da-f]{128}/i),
    isHexColor: format('#000|#FFFFFF|#a1b2c3d4|abc|#abcd', /#[\da-f]{6}/),
    isHexadecimal: format('0|ff|0xFF', /[\da-fA-F]+/),
    isIBAN: format('DE89370400440532013000|GB82 WEST 1234 5698 7654 32|NO9386011117947|FR1420041010050500013M02606'),
    isIp: format('192.0.2.1|255.255.255.255|0.0.0.0|::1|2001:db8::1|::ffff:192.0.2.1', /192\.0\.2\.1?[1-9]\d/),
    isIsbn: format('0000000000|9780000000002|978-0-00-000000-2|000000006X', /\d{10}|978\d{10}/),
    isIsin: format('', /(US|DE)\d{10}/),
    isISO31661Alpha2: format('US|DE|ZW|gb', /[A-Z]{2}/),
    isISO31661Alpha3: format('USA|DEU|ZWE|gbr', /[A-Z]{3}/),
    isISO31661Numeric: format('840|004|276', /\d{3}/),
    isIso8601: iso8601,
    isISRC: format('', /US[A-Z\d]{3}\d{7}/),
    isISSN: format('0000-0000|00000000|0000-006X|0000-006x', /\d{4}-\d{4}/),
    isIdentityCard: format('110101199001010015|CA12345AB|12345-1234567-1', document),
    isJson: format('{}|[]|{"a":[1,null,"é"]}|null|true'),
    isJwt: format('e30.e30.YQ|e30.e30.', /e30\.([a-z]{4})+\.([a-z]{4})+/),
    isLatLong: format('0,0|90,180|-90,-180|(1.5, -2.25)', /-?[1-8]?\d\.\d+,-?[1-9]?\d\.\d+/),
    isLatitude: format('0|90|-90|12.345678'),
    isLongitude: format('0|180|-180|12.345678'),
    isLocale: format('en|en-US|zh-Hant-TW|de_DE|es-419'),
    isMacAddress: format(
      '00:00:5e:00:53:01|00-00-5E-00-53-FF|00005e005301|0000.5e00.5301|00:00:5e:ef:10:00:00:01|00005eef10000001',
    ),
    isMagnetURI: format('', /magnet:\?xt=urn:btih:[\da-f]{40}/),
    isMilitaryTime: format('00:00|23:59|0930', /([01]\d|2[0-3]):[0-5]\d/),
    isMimeType: format('text/plain|application/vnd.api+json|text/html; charset=utf-8|image/png'),
    isMobilePhone: format(
      '+12025550123|+447400123456|2025550123|(202) 555-0123|+12642350123|+12684640123|+14413700123|+441481123456|+18697650123|+2975601234',
      phone,
    ),
    isMongoId: format('', /[\da-f]{24}/),
    isMultibyte: format('é|中|a😀'),
    isNumberString: format('0|1|-1|+1|007|0.07|19.99|.5|1,5|9007199254740993', /-?\d+(\.\d+)?/),
    isOctal: format('0|777|0o17', /[0-7]+/),
    isPassportNumber: format('', new RegExp(String.raw`${document.source}|\d\d[A-Z]{2}\d{5}|[A-Z]{2}[A-Z\d]{7}`)),
    isPhoneNumber: format('+12025550123|+44 20 7946 0123|+4930123456|(202) 555-0123', phone),
    isPort: format('0|65535|80', /[1-5]\d{0,4}/),
    isPostalCode: format(
      '12345|12345-6789|SW1A 1AA|K1A 0B1|1234 AB|D02 X285|AD100|00901|98000|ABC 1234',
      /\d{3,7}|\d{10}|\d{2,5}[ -]\d{2,4}|(AZ|HT|LT-|LV-|MD-?)\d{4,5}/,
    ),
    isRFC3339: format(instants, instant),
    isRgbColor: format('rgb(0,0,0)|rgba(255,255,255,0.5)|rgb(5%,50%,100%)'),
    isSemVer: format('0.0.0|10.20.30|1.0.0-rc.1+build.5', /[1-9]\.\d\.\d/),
    isStrongPassword: format('aA1!aA1!', /[a-z]{1,12}[A-Z]{1,12}\d{1,12}[!#$%&*?@]{1,12}/),
    isSurrogatePair: format('😀|a𠮷'),
    isTaxId: format('12-3456789', document),
    isTimeZone: format('UTC|Europe/Berlin|America/Argentina/Buenos_Aires|Asia/Kathmandu|Etc/GMT+12'),
    isUrl: format(
      'https://example.com|https://a:b@www.example.org:8443/p/%C3%A9?q=1&r=2#f|example.com|http://192.0.2.1/a|' +
        'ftp://example.com/a|https://example.com:8443/a|https://é.example/中|http://localhost:3000|//example.com',
      /https:\/\/([a-z]+\.)?example\.com(\/[a-z\d]+)*/,
    ),
    isUuid: format(
      `${uuids}|${uuids.toUpperCase()}|00000000-0000-0000-0000-000000000000|ffffffff-ffff-ffff-ffff-ffffffffffff`,
      /[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}/,
    ),
    isVariableWidth: format('aａ|1中'),
    isISO4217CurrencyCode: format('USD|JPY|KWD|eur|EUR'),
    isISO6391: format('en|zu|de', /[a-z]{2}/),
  }),
);
