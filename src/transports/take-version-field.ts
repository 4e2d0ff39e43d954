/** Splits the field that names a version off a payload, which is left as it was. */
export function takeVersionField(payload: unknown, field: string): { versions: string[]; rest: unknown } {
  if (typeof payload !== 'object' || payload === null || !Object.hasOwn(payload, field)) {
    return { versions: [], rest: payload };
  }
  // Any object can be read by key.
  const { [field]: value, ...rest } = payload as Record<string, unknown>;
  if (typeof value === 'string') return { versions: [value], rest };
  if (Number.isSafeInteger(value)) return { versions: [String(value)], rest };
  // The number 1.10 is 1.1 by now, so it has to be refused: this text is no version, and says why.
  return { versions: [`(${field} is not a string)`], rest };
}
