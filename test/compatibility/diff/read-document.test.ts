import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, expect, it } from 'vitest';
import { readDocument } from '../../../src/compatibility/read-document.js';
import { ProjectError } from '../../../src/shapes/project-error.js';

const folder = mkdtempSync(join(tmpdir(), 'keelson-read-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'] as const)(
  'reads %s with any mark and line ending',
  (encoding) => {
    const texts = { 'a.json': '{\n"text": "é😀\\nb\\n"\n}', 'a.yaml': 'text: |\n  é😀\n  b\n' };
    for (const [name, text] of Object.entries(texts)) {
      for (const addBOM of [true, false]) {
        for (const ending of ['\n', '\r\n', '\r']) {
          const bytes = iconv.encode(text.replaceAll('\n', ending), encoding, { addBOM });
          expect(readDocument(saved(name, bytes))).toEqual({ text: 'é😀\nb\n' });
        }
      }
    }
  },
);

it('merges YAML anchors, and leaves dates and "no" as text', () => {
  const path = saved('merge.yml', 'a: &a { on: 2025-01-01 }\nb: { <<: *a, country: no }');
  expect(readDocument(path)).toMatchObject({ b: { on: '2025-01-01', country: 'no' } });
});

it.each<[string, string | Buffer | undefined, string]>([
  ['missing.json', undefined, 'no such file'],
  ['', undefined, 'is a folder'],
  ['empty.yaml', ' \n', 'is empty'],
  ['comma.json', '{\n"a": 1,\n}', 'not valid JSON.* line 3'],
  ['twice.yaml', 'a: 1\na: 2', 'not valid YAML.* line 2'],
  ['two.yaml', 'a: 1\n---\na: 2', 'several YAML documents'],
  ['loop.yaml', 'a: &a { b: *a }', 'its own anchor'],
  ['latin.yaml', Buffer.from('a: 1\nb: é', 'latin1'), 'Line 2 is not UTF-8'],
])('names the file "%s" and its fault', (name, content, fault) => {
  const path = content === undefined ? join(folder, name) : saved(name, content);
  expect(() => readDocument(path)).toThrow(ProjectError);
  expect(() => readDocument(path)).toThrow(`${path}: `);
  expect(() => readDocument(path)).toThrow(new RegExp(fault));
});
