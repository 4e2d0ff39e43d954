import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readTsconfig } from '../../src/cli/loader/read-tsconfig.js';

it.each([
  {},
  { target: 'ES2021' },
  { target: 'es2022' },
  { target: 'ESNext', esModuleInterop: false },
  { target: 'ES2023', useDefineForClassFields: false },
  { target: 'ES2017', useDefineForClassFields: true },
])('reads the plain tsconfig %j as TypeScript does, without loading it', (compilerOptions) => {
  const folder = mkdtempSync(join(tmpdir(), 'keelson-tsconfig-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'tsconfig.json');
  const load = vi.fn(() => ts);

  writeFileSync(file, JSON.stringify({ compilerOptions }));
  const plain = readTsconfig(file, load);
  expect(load).not.toHaveBeenCalled();

  writeFileSync(file, `// A comment.\n${JSON.stringify({ compilerOptions })}`);
  expect(readTsconfig(file, load)).toMatchObject(plain);
  expect(load).toHaveBeenCalledOnce();
});
