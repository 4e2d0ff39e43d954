import { Problem } from 'keelson';

/** Encoded, so that callers do not come to rely on what is inside. */
export function writeCursor(position: number): string {
  return Buffer.from(`after:${position}`).toString('base64url');
}

export function readCursor(cursor: string): number {
  const position = Number(Buffer.from(cursor, 'base64url').toString().slice('after:'.length));
  // Decoding skips what it cannot read, so only a cursor that encodes back to itself is ours.
  if (Number.isSafeInteger(position) && position > 0 && writeCursor(position) === cursor) return position;
  throw new Problem({
    status: 400,
    code: 'validation_failed',
    detail: 'This is no cursor. Send the "next" of the page before as "after", or leave it out for the first page.',
    errors: [{ pointer: '/after', code: 'invalid_cursor' }],
  });
}
