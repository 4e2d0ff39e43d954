import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { accepting } from './documents.js';

const main = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), 'keelson-diff-'));
writeFileSync(join(cwd, 'long.yaml'), stringify(accepting({ maxLength: 9 })));
writeFileSync(join(cwd, 'short.json'), JSON.stringify(accepting({ maxLength: 5 })));
writeFileSync(join(cwd, 'other.json'), '{ "name": "shop" }');
afterAll(() => rmSync(cwd, { recursive: true }));

const diff = (...words: string[]) => spawnSync(process.execPath, [main, 'diff', ...words], { cwd, encoding: 'utf8' });

describe('keelson diff, in a folder without a project', { timeout: 60_000 }, () => {
  it('exits 0 for a compatible change', () => {
    const stdout = expect.stringContaining('0 breaking, 1 compatible.');
    expect(diff('short.json', 'long.yaml')).toMatchObject({ status: 0, stdout });
  });

  it('exits 1 for a breaking change, and prints JSON on request', () => {
    const { status, stdout } = diff('long.yaml', 'short.json', '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual({
      breaking: true,
      differences: [
        {
          breaking: true,
          operation: 'POST /things',
          side: 'request',
          place: 'body application/json',
          field: '',
          text: 'maxLength changed from 9 to 5.',
        },
      ],
    });
  });

  it.each(['missing.yaml', 'other.json'])('exits 2 and names %s, which gives no document', (name) => {
    expect(diff('long.yaml', name)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(name) });
  });
});
