import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Page } from '../transports/http/page.js';

interface Loaded {
  readonly plain: Buffer;
  readonly packed: Buffer;
  readonly tag: string;
}

/** Something that is the same for every caller. It is read and compressed on first use. */
export function assetPage(type: string, read: () => string | Promise<Buffer>): Page {
  let loading: Promise<Loaded> | undefined;
  return async ({ request }) => {
    const { plain, packed, tag } = await (loading ??= load(read)).catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    const headers = { ETag: tag, 'Cache-Control': 'no-cache', Vary: 'Accept-Encoding' };
    if (request.headers['if-none-match']?.includes(tag)) return { status: 304, headers };
    const typed = { ...headers, 'Content-Type': `${type}; charset=utf-8`, 'X-Content-Type-Options': 'nosniff' };
    if (request.acceptsEncodings?.('gzip', 'identity') !== 'gzip') return { headers: typed, body: plain };
    return { headers: { ...typed, 'Content-Encoding': 'gzip' }, body: packed };
  };
}

async function load(read: () => string | Promise<Buffer>): Promise<Loaded> {
  const content = await read();
  const plain = typeof content === 'string' ? Buffer.from(content) : content;
  const tag = `W/"${createHash('sha256').update(plain).digest('base64url').slice(0, 22)}"`;
  return { plain, packed: await promisify(gzip)(plain), tag };
}
