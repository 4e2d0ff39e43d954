import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { followTutorial } from './follow-tutorial.js';
import { Shell } from './shell.js';

const newFolder = () => mkdtempSync(join(inject('scratch'), 'user-'));

async function addEmma(shell: Shell, command: string): Promise<unknown> {
  const { url, stop } = await shell.serve(command);
  onTestFinished(async () => void (await stop()));
  const body = JSON.stringify({ name: 'Emma', author: { name: 'Jane Austen' } });
  return (
    await fetch(`${url}/books`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })
  ).json();
}

const emma = { id: 1, name: 'Emma', author: { name: 'Jane Austen' } };

describe.each(['tarball', 'gitUrl'] as const)('the tutorial, followed word for word from a %s', (kind) => {
  let shell: Shell;
  beforeAll(async () => void (shell = await followTutorial(newFolder(), inject(kind))));

  it('leaves a project that type-checks, tests included', async () => {
    expect(await shell.run('npx tsc')).toBe('');
  });

  it('has a keelson whose init makes a working ES module project in a new folder', async () => {
    const fresh = new Shell(join(newFolder(), 'fresh'));
    await shell.run(`npx keelson init '${fresh.cwd}'`);
    const { type, dependencies } = JSON.parse(readFileSync(join(fresh.cwd, 'package.json'), 'utf8'));
    expect(type).toBe('module');
    // An install from git builds the library again, and the tutorial has just done that from this URL.
    if (kind === 'gitUrl') return expect(dependencies.keelson).toBe(inject('gitUrl'));

    expect(await fresh.run('npm install && npm test')).toMatch(/Tests +4 passed/);
    expect(await addEmma(fresh, 'npm start')).toEqual(emma);
    await fresh.run('npm run build');
    expect(await addEmma(fresh, 'npm run start:prod')).toEqual(emma);
  });

  describe('once it is built and has production dependencies alone', () => {
    beforeAll(() => shell.run('npm run build && npm prune --omit=dev').then(() => undefined));

    it('has no compiler and no test runner', () => {
      const tools = ['typescript', '@swc/core', '@swc-node/register', 'vitest'];
      expect(tools.filter((name) => existsSync(join(shell.cwd, 'node_modules', name)))).toEqual([]);
    });

    it.each(['npm run start:prod', 'npm start'])('is served by %s', async (command) => {
      expect(await addEmma(shell, command)).toEqual(emma);
    });

    it('still refuses to serve a changed version', async () => {
      const file = join(shell.cwd, 'dist/contracts/books.js');
      writeFileSync(file, readFileSync(file, 'utf8').replace('(1, 100)', '(1, 50)'));
      expect(await shell.run('timeout 120 npm run start:prod', 1)).toMatch(/1\.0\.0.*Author/);
    });
  });
});
