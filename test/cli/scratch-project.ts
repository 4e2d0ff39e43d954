import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

const repository = fileURLToPath(new URL('../../', import.meta.url));

/** A user's project outside the checkout, with Keelson and its peers installed. It is removed when the test ends. */
export function scratchProject(files: Record<string, string | undefined>, { swc = true } = {}) {
  // Characters that mean something else in a URL.
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'keelson #ü ')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const installed = join(root, 'node_modules', 'keelson');
  mkdirSync(dirname(installed));
  for (const name of readdirSync(join(repository, 'node_modules'))) {
    if (swc || name !== '@swc-node')
      symlinkSync(join(repository, 'node_modules', name), join(dirname(installed), name));
  }
  // Through a link, Keelson would find the SWC of its own checkout.
  if (swc) symlinkSync(repository, installed);
  else
    for (const part of ['package.json', 'dist'])
      cpSync(join(repository, part), join(installed, part), { recursive: true });

  function write(name: string, content: string): void {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  for (const [name, content] of Object.entries(files)) if (content !== undefined) write(name, content);

  function start(args: string[], { env = {}, cwd = '.' } = {}) {
    const child = spawn(process.execPath, [join(installed, 'dist/cli/main.js'), ...args], {
      cwd: join(root, cwd),
      env: { ...process.env, HOST: undefined, PORT: '0', ...env },
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, output }));
    onTestFinished(async () => void (child.kill(), await ended));

    /** Waits for the output to match, and gives the first group. */
    async function printed(pattern: RegExp): Promise<string> {
      await expect.poll(() => pattern.test(output) || child.exitCode !== null, { timeout: 50_000 }).toBe(true);
      expect(output).toMatch(pattern);
      return pattern.exec(output)?.[1] ?? '';
    }
    return { child, ended, printed, url: () => printed(/Listening on (\S+)\n/) };
  }

  return { root, write, start };
}

/** A project whose handler works only if decorator metadata was written. */
export const greeter = {
  'package.json': '{ "type": "module" }',
  'contracts/greet.ts': `
    import { IsString } from 'class-validator';
    import { Message } from 'keelson/contracts';
    export class Greeting { @IsString() text!: string; }
    @Message('Greet', { route: 'GET /greet' })
    export class Greet { static readonly returns = Greeting; }`,
  'service/words/index.ts': `
    import { Injectable } from 'keelson';
    @Injectable() export class Words { hello: string = 'hello'; }`,
  'service/api.ts': `
    import { createApi, Handles, version } from 'keelson';
    import { Greet } from '../contracts/greet.js';
    import { Words } from './words';
    @Handles(Greet)
    class GreetHandler {
      constructor(private readonly words: Words) {}
      handle() { return { text: this.words.hello }; }
    }
    const versions = [version('1.0.0', { released: '2025-01-01' })];
    const plugins = [];
    export default createApi({ title: 'Greeter', versions, handlers: [GreetHandler], plugins });`,
};

export async function greeting(url: string): Promise<unknown> {
  return (await (await fetch(`${url}/greet`)).json()).text;
}
