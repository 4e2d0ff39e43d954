import type { ScalarKind } from './shape.js';

const namesByKind: Record<ScalarKind | 'list', string> = {
  string: `isString contains notContains isLength minLength maxLength matches isAlpha isAlphanumeric isAscii isBIC
    isBase32 isBase58 isBase64 isBooleanString isBtcAddress isByteLength isCreditCard isCurrency isDataURI isDateString
    isDecimal isEAN isEmail isEthereumAddress isFqdn IsFirebasePushId isFullWidth isHSL isHalfWidth isHash isHexColor
    isHexadecimal isIBAN isIp isIsbn isIsin isISO31661Alpha2 isISO31661Alpha3 isISO31661Numeric isIso8601 isISRC isISSN
    isIdentityCard isJson isJwt isLatLong isLocale isLowercase isMacAddress isMagnetURI isMilitaryTime isMimeType
    isMobilePhone isMongoId isMultibyte isNumberString isOctal isPassportNumber isPhoneNumber isPort isPostalCode
    isRFC3339 isRgbColor isSemVer isStrongPassword isSurrogatePair isTimeZone isUuid isUppercase isUrl isVariableWidth
    isISO4217CurrencyCode isTaxId isISO6391`,
  integer: 'isInt',
  number: 'isNumber isDivisibleBy isNegative isPositive min max',
  boolean: 'isBoolean',
  date: 'isDate minDate maxDate',
  object: 'isObject isNotEmptyObject',
  list: 'isArray arrayContains arrayNotContains arrayNotEmpty arrayMinSize arrayMaxSize arrayUnique',
  any: 'isDefined equals notEquals isEmpty isNotEmpty isIn isNotIn isEnum isInstance isLatitude isLongitude',
};

/** Each of class-validator's own rules, with the kind of value that it admits. */
export const builtInRules: ReadonlyMap<string, ScalarKind | 'list'> = new Map(
  // The keys are those of the record above.
  (Object.keys(namesByKind) as (ScalarKind | 'list')[]).flatMap((kind) =>
    namesByKind[kind].split(/\s+/).map((name) => [name, kind] as const),
  ),
);

/** The rules that state a type. They are tried first, so that a wrong type is reported as that. */
export const typeRules: ReadonlySet<string> = new Set(
  'isArray isString isInt isNumber isBoolean isDate isObject'.split(' '),
);

/** The rules that do not look inside a nested model, and so need not wait for it to be converted. */
export const outsideRules: ReadonlySet<string> = new Set(
  'isArray isObject isDefined isNotEmpty isEmpty arrayNotEmpty arrayMinSize arrayMaxSize'.split(' '),
);
