/** A JSON Pointer (RFC 6901) from its segments. */
export function toPointer(segments: readonly (string | number)[]): string {
  return segments.map((segment) => `/${String(segment).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** The segments of a JSON Pointer. A missing first slash is forgiven. */
export function toSegments(pointer: string): string[] {
  if (pointer === '') return [];
  const segments = (pointer.startsWith('/') ? pointer.slice(1) : pointer).split('/');
  return segments.map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'));
}
