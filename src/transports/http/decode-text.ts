import { isUtf8 } from 'node:buffer';
import { Problem } from '../../shapes/problem.js';

const marks = [
  // UTF-32LE's mark begins like UTF-16LE's, so it comes first.
  { charset: 'utf-32le', bytes: Buffer.of(0xff, 0xfe, 0, 0) },
  { charset: 'utf-32be', bytes: Buffer.of(0, 0, 0xfe, 0xff) },
  { charset: 'utf-16le', bytes: Buffer.of(0xff, 0xfe) },
  { charset: 'utf-16be', bytes: Buffer.of(0xfe, 0xff) },
  { charset: 'utf-8', bytes: Buffer.of(0xef, 0xbb, 0xbf) },
];

/** Bytes as text, or throws a `Problem`. A byte-order mark wins over the declared charset, as it does in browsers. */
export function decodeText(bytes: Buffer, declared: string | undefined): string | Promise<string> {
  const first = bytes[0] ?? 0;
  const mark = first === 0 || first > 0x7f ? marks.find((known) => startsWith(bytes, known.bytes)) : undefined;
  const charset = mark?.charset ?? declared?.toLowerCase() ?? 'utf-8';
  const content = mark === undefined ? bytes : bytes.subarray(mark.bytes.length);
  if (charset !== 'utf-8' && charset !== 'utf8') return decodeOther(content, charset);
  const text = content.toString();
  if (text.includes('\ufffd') && !isUtf8(content)) throw invalidBytes('UTF-8');
  return text;
}

async function decodeOther(bytes: Buffer, charset: string): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  const plain = charset.replace(/[^a-z0-9]/g, '');
  // JSON begins with an ASCII character, whose zero byte shows the order.
  const name = /^utf(16|32)$/.test(plain) ? `${plain}${bytes[0] === 0 ? 'be' : 'le'}` : plain;
  // iconv-lite also knows encodings that are no charsets, or whose faults it passes over.
  if (/^(base64|hex|binary|cesu8|constructor)$|utf7/.test(name) || !iconv.encodingExists(name)) {
    const detail = `The charset ${JSON.stringify(charset.slice(0, 40))} is not supported. Send the body as UTF-8.`;
    throw new Problem({ status: 415, code: 'unsupported_media_type', detail });
  }
  const text = iconv.decode(bytes, name, { stripBOM: false });
  // Faults show as U+FFFD, a lone surrogate or a dropped byte. Unicode's own encodings can also hold a real U+FFFD.
  const isSound = /^(utf|ucs|unicode|gb18030)/.test(name)
    ? !/\p{Surrogate}/u.test(text) && iconv.encode(text, name, { addBOM: false }).equals(bytes)
    : !text.includes('\ufffd');
  if (!isSound) throw invalidBytes(charset.toUpperCase());
  return text;
}

function startsWith(bytes: Buffer, start: Buffer): boolean {
  return start.equals(bytes.subarray(0, start.length));
}

function invalidBytes(charset: string): Problem {
  const remedy = 'Send UTF-8, or name the encoding, as in "Content-Type: application/json; charset=windows-1252".';
  return new Problem({ status: 400, code: 'malformed_body', detail: `The body is not valid ${charset}. ${remedy}` });
}
