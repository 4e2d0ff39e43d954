const parameter = /;\s*([^\s;,="]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*))/g;

export function isJsonType(contentType: string): boolean {
  return /^\s*(?:application\/json|[^\s/;,]+\/[^\s/;,]+\+json)\s*(?:;|$)/i.test(contentType);
}

/** Each value of a parameter in a `Content-Type` or `Accept` header. `name` is in lower case. */
export function parameterValues(header: string | undefined, name: string): string[] {
  if (header === undefined || !header.includes(';')) return [];
  return [...header.matchAll(parameter)]
    .filter(([, found]) => found?.toLowerCase() === name)
    .map(([, , quoted, bare = '']) => quoted?.replace(/\\(.)/g, '$1') ?? bare.trim());
}
