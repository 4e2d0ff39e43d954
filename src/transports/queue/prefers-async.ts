const quotedString = /"(?:[^"\\]|\\.)*"?/gs;
// RFC 7240: a name in any letter case, an empty value that counts as none, and perhaps parameters.
const respondAsync = /^[ \t]*respond-async[ \t]*(?:=[ \t]*(?:""[ \t]*)?)?(?:;|$)/i;

/** Whether a `Prefer` header lists `respond-async`. A comma or a name inside another preference's quotes is text. */
export function prefersAsync(header: string | undefined): boolean {
  if (header === undefined) return false;
  const preferences = header.replace(quotedString, (quoted) => (quoted === '""' ? quoted : '"text"')).split(',');
  return preferences.some((preference) => respondAsync.test(preference));
}
