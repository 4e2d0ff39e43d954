const iso8601 =
  /^(\d{4}-\d\d-\d\d)(?:T([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?:Z|([+-](?:[01]\d|2[0-3]))(?::?([0-5]\d))?))?$/i;

/** Reads an ISO 8601 date (midnight UTC) or date and time with an offset, on a day that exists. */
export function parseInstant(text: string): Date | undefined {
  const [, day, hour = '00', minute = '00', second = '00', fraction = '', offsetHour = '+00', offsetMinute = '00'] =
    iso8601.exec(text) ?? [];
  if (day === undefined) return undefined;
  // `Date` rolls 30 February over into March.
  if (new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const millisecond = fraction.slice(0, 3).padEnd(3, '0');
  const instant = new Date(`${day}T${hour}:${minute}:${second}.${millisecond}${offsetHour}:${offsetMinute}`);
  // An offset can push the year out of the four digits that a response has for it.
  const year = instant.getUTCFullYear();
  return year >= 0 && year <= 9999 ? instant : undefined;
}
