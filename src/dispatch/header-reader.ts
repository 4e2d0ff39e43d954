/** Headers by name, in any letter case. A list stands for a header that was sent more than once. */
export type HeaderValues = Readonly<Record<string, string | readonly string[] | undefined>> | Headers;

/** Reads headers that code gave as a transport reads those of a request: by a name in lower case. */
export function headerReader(headers: HeaderValues | undefined): (name: string) => string | undefined {
  if (headers === undefined) return noHeader;
  if (isFetchHeaders(headers)) return (name) => headers.get(name) ?? undefined;
  const values = new Map<string, string>();
  for (const [given, value] of Object.entries(headers)) {
    if (value === undefined) continue;
    const name = given.toLowerCase();
    const text = Array.isArray(value) ? value.join(', ') : String(value);
    values.set(name, values.has(name) ? `${values.get(name)}, ${text}` : text);
  }
  return (name) => values.get(name);
}

// By its members: the first use of the global `Headers` loads all of Node's fetch.
function isFetchHeaders(headers: HeaderValues): headers is Headers {
  return typeof headers.get === 'function';
}

function noHeader(): undefined {
  return undefined;
}
