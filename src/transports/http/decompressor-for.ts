import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { Problem } from '../../shapes/problem.js';
import { tooLarge } from './receive-bytes.js';

type Unpack = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const codings = new Map<string, Unpack>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['br', promisify(brotliDecompress)],
  // Some clients, .NET's among them, send deflate without its zlib header.
  ['deflate', (bytes, options) => promisify(hasZlibHeader(bytes) ? inflate : inflateRaw)(bytes, options)],
]);

/** How to undo a `Content-Encoding`, stopping at `limit` bytes; `undefined` if there is nothing to undo. */
export function decompressorFor(header: string, limit: number): ((bytes: Buffer) => Promise<Buffer>) | undefined {
  const coding = header.trim().toLowerCase();
  if (coding === '' || coding === 'identity') return undefined;
  const unpack = codings.get(coding);
  if (unpack === undefined) {
    throw new Problem({
      status: 415,
      code: 'unsupported_media_type',
      detail: `The Content-Encoding ${JSON.stringify(header.slice(0, 40))} is not supported. Use gzip, deflate, br or none.`,
      headers: { 'Accept-Encoding': 'gzip, deflate, br' },
    });
  }
  return (bytes) =>
    unpack(bytes, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
      const detail = `The body is not valid ${coding} data. Compress it that way, or leave out Content-Encoding.`;
      throw new Problem({ status: 400, code: 'malformed_body', detail });
    });
}

function hasZlibHeader(bytes: Buffer): boolean {
  return bytes.length >= 2 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
}
