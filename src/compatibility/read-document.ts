import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { parseDocument } from 'yaml';
import { ProjectError } from '../shapes/project-error.js';

const readFaults = new Map([
  ['ENOENT', 'There is no such file. Check its path.'],
  ['EISDIR', 'This is a folder. Name a JSON or YAML file.'],
  ['EACCES', 'The file may not be read. Check its permissions.'],
]);

/**
 * The data in a JSON or YAML file, whatever its Unicode encoding, byte-order mark and line endings.
 * A missing, unreadable, empty or malformed file is a `ProjectError` that names it.
 */
export function readDocument(path: string): unknown {
  try {
    const text = decode(readFileSync(path)).replace(/\r\n?/g, '\n');
    if (text.trim() === '') throw new Error('The file is empty. It should hold JSON or YAML.');
    return /\.json$/i.test(path) ? parseJson(text) : parseYaml(text);
  } catch (cause) {
    throw new ProjectError([`${path}: ${explain(cause)}`], { cause });
  }
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return ('code' in error ? readFaults.get(String(error.code)) : undefined) ?? error.message;
}

function decode(bytes: Buffer): string {
  const encoding = wideEncodingOf(bytes);
  if (encoding) return iconv.decode(bytes, encoding);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    const line = bytes.toString().split('\uFFFD', 1).join('').split('\n').length;
    throw new Error(`Line ${line} is not UTF-8 text. Save the file as UTF-8.`, { cause });
  }
}

// Without a byte-order mark, the zero bytes round the first character, which is ASCII, tell the encoding.
function wideEncodingOf(bytes: Buffer): 'utf-32le' | 'utf-32be' | 'utf-16le' | 'utf-16be' | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe|..00)0000/.test(start)) return 'utf-32le';
  if (start.startsWith('0000')) return 'utf-32be';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : undefined;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = explain(cause).replace(
      /at position (\d+).*/,
      (_match, position: string) => `at line ${text.slice(0, Number(position)).split('\n').length}`,
    );
    throw new Error(`This is not valid JSON: ${reason}`, { cause });
  }
}

function parseYaml(text: string): unknown {
  const document = parseDocument(text, { merge: true, logLevel: 'error' });
  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS') throw new Error('The file holds several YAML documents. Keep one in it.');
  if (error) throw new Error(`This is not valid YAML: ${error.message.trimEnd()}`, { cause: error });
  const data: unknown = document.toJS({ maxAliasCount: 10_000 });
  try {
    JSON.stringify(data);
  } catch (cause) {
    throw new Error('A YAML alias stands inside its own anchor. Use $ref for recursion.', { cause });
  }
  return data;
}
