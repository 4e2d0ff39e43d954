import { readFileSync } from 'node:fs';

/** A file's text as TypeScript reads it: UTF-8, or UTF-16 after a byte-order mark. */
export function readSource(file: string): string {
  const bytes = readFileSync(file);
  const mark = bytes.subarray(0, 2).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}
