import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { beforeAll, expect, it } from 'vitest';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const files = readdirSync(path('.')).filter((name) => name.endsWith('.types.ts'));
let program: ts.Program;

beforeAll(() => {
  const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, path('../..'));
  // `keelson` is the built package, so these are the declarations that users get.
  program = ts.createProgram(files.map(path), options);
}, 180_000);

it.each(files)(
  '%s compiles its right uses, and none of its wrong ones',
  (file) => {
    const source = program.getSourceFile(path(file))!;
    const faults = ts.getPreEmitDiagnostics(program, source).map(({ start = 0, messageText }) => {
      const { line } = source.getLineAndCharacterOfPosition(start);
      return `Line ${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
    expect(faults).toEqual([]);
  },
  180_000,
);
