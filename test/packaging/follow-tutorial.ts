import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Shell } from './shell.js';

const page = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
const shownOrigin = 'http://127.0.0.1:3000';

/**
 * Does what docs/tutorial.md says, and gives the shell in the project's folder. Each line of an `sh` block is run, a
 * `text` block must stand in the output of the block before, a `diff` block is an edit, and a `ts` block is a whole
 * file. The only liberties are a free port and today's date.
 */
export async function followTutorial(folder: string, keelson: string): Promise<Shell> {
  const shell = new Shell(folder, { KEELSON: keelson });
  let server: Awaited<ReturnType<Shell['serve']>> | undefined;
  let outputs: (() => string)[] = [];

  async function run(line: string): Promise<() => string> {
    if (line === 'npm start') {
      await server?.stop();
      server = undefined;
      return (server = await shell.serve(line)).output;
    }
    const output = await shell.run(line.replace(shownOrigin, server?.url ?? ''), line.endsWith('# exits 1') ? 1 : 0);
    shell.cwd = join(shell.cwd, /^cd (\S+)$/.exec(line)?.[1] ?? '.');
    return () => `${output.trimEnd()}\n`;
  }
  const printed = () =>
    outputs
      .map((output) => output())
      .join('')
      .replaceAll(server?.url ?? shownOrigin, shownOrigin);

  try {
    for (const [, kind, block = ''] of page.matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
      if (kind === 'sh') {
        outputs = [];
        for (const line of block.trim().split(/(?<!\\)\n/)) outputs.push(await run(line));
      } else if (kind === 'text') expect(printed()).toContain(block);
      else if (kind === 'diff') edit(shell.cwd, block);
      else if (kind === 'ts') expectFile(shell.cwd, block);
      else throw new Error(`The tutorial has a block of the kind "${kind}", which nothing checks.`);
    }
  } finally {
    await server?.stop();
  }
  return shell;
}

function edit(folder: string, diff: string): void {
  const [heading = '', ...lines] = diff.trimEnd().split('\n');
  const file = join(folder, heading.replace('--- ', ''));
  const without = (sign: string) => lines.flatMap((line) => (line.startsWith(sign) ? [] : [line.slice(1)])).join('\n');
  const text = readFileSync(file, 'utf8');
  expect(text).toContain(without('+'));
  writeFileSync(
    file,
    text.replace(without('+'), () => without('-')),
  );
}

function expectFile(folder: string, block: string): void {
  const [heading = '', ...lines] = block.split('\n');
  const undated = (text: string) => text.replace(/\d{4}-\d\d-\d\d/, 'today');
  expect(undated(readFileSync(join(folder, heading.replace('// ', '')), 'utf8'))).toBe(undated(lines.join('\n')));
}
