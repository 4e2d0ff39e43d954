import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

it('types send and batch by their messages, and compiles no wrong call', () => {
  const file = path('./client.types.ts');
  const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, path('../..'));
  const program = ts.createProgram([file], { ...options, paths: { 'keelson/*': [path('../../src/*.ts')] } });
  const faults = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost(options))).toBe('');
}, 180_000);
