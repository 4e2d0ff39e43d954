import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = join(root, '.scratch', `docs-${process.pid}`);
const read = (path: string) => readFileSync(join(root, path), 'utf8');

// The tutorial's blocks build on each other, so the packaging test follows it word for word instead.
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = pages
  .filter((page) => page !== 'docs/tutorial.md')
  .flatMap((page) => {
    const text = read(page);
    return [...text.matchAll(/^( *)```(?:ts|typescript|js)\n([\s\S]*?)^\1```/gm)].map((match) => {
      const line = text.slice(0, match.index).split('\n').length;
      const [, source] = /^\s*\/\/ (\S+\.\w+)\n/.exec(match[2]) ?? [];
      return {
        place: `${page}:${line}`,
        code: match[2],
        source,
        file: join(scratch, `${page.replace(/\W/g, '-')}-${line}.ts`),
      };
    });
  });

describe('an excerpt in the docs stands in the file that it names', () => {
  it.each(blocks.filter(({ source }) => source))('$place', ({ code, source }) => {
    const lines = (text: string) =>
      text
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean)
        .join('\n');
    let rest = lines(read(source));
    for (const part of lines(code)
      .split('\n')
      .slice(1)
      .join('\n')
      .split(/\n?^\/\/ \.\.\.$\n?/m)) {
      expect(rest).toContain(part);
      rest = rest.slice(rest.indexOf(part) + part.length);
    }
  });
});

describe('an example in the docs compiles and runs', () => {
  const examples = blocks.filter(({ source }) => !source);
  let program: ts.Program;

  beforeAll(() => {
    mkdirSync(scratch, { recursive: true });
    for (const { file, code } of examples) writeFileSync(file, code);
    const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(read('tsconfig.json')).compilerOptions, root);
    program = ts.createProgram(
      examples.map(({ file }) => file),
      { ...options, noEmit: false },
    );
  }, 180_000);
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));

  it.each(examples)('$place', { timeout: 180_000 }, async ({ file }) => {
    const source = program.getSourceFile(file)!;
    const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
    program.emit(source);
    await promisify(execFile)(process.execPath, [file.replace(/\.ts$/, '.js')], { cwd: scratch, timeout: 60_000 });
  });
});

it.each(pages)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, target, anchor]) => {
    const path = target === '' ? page : relative(root, join(root, dirname(page), target));
    return !existsSync(join(root, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
