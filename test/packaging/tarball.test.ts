import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { publint } from 'publint';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { Shell } from './shell.js';

const checkout = fileURLToPath(new URL('../../', import.meta.url));
const { exports } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => path !== './package.json')
  .map((path) => join('keelson', path));

describe('the tarball', () => {
  it('holds the library that src/ compiles to, and nothing else', async () => {
    const files = (await new Shell(checkout).run(`tar -tzf '${inject('tarball')}'`)).trim().split('\n');
    const sourceOf = (file: string) => file.replace('package/dist/', 'source/src/').replace(/\.(js|d\.ts)$/, '.ts');
    const others = files.filter((file) => !existsSync(join(inject('scratch'), sourceOf(file))));
    expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
  });

  it('passes publint', async () => {
    const tarball = new Uint8Array(readFileSync(inject('tarball'))).buffer;
    expect((await publint({ pack: { tarball }, level: 'warning' })).messages).toEqual([]);
  });
});

describe('a CommonJS project with no optional peer', () => {
  let shell: Shell;
  const write = (name: string, content: string) => writeFileSync(join(shell.cwd, name), content);

  function compile(names: readonly string[], options: object): Promise<string> {
    write('index.ts', names.map((name, at) => `export * as entry${at} from '${name}';\n`).join(''));
    const compilerOptions = { target: 'ES2023', strict: true, skipLibCheck: false, noEmit: true, ...options };
    write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['index.ts'] }));
    return shell.run(`node '${checkout}node_modules/typescript/bin/tsc'`);
  }

  beforeAll(async () => {
    shell = new Shell(mkdtempSync(join(inject('scratch'), 'commonjs-')));
    await shell.run(`npm init -y && npm install '${inject('tarball')}'`);
  });

  function load(name: string, status = 0): Promise<string> {
    const script = `const got = require('${name}');
      import('${name}').then((imported) => {
        const names = Object.keys(imported);
        console.log(names.length > 0 && names.every((one) => got[one] === imported[one]));
      });`;
    write('load.js', script);
    return shell.run('node load.js', status);
  }

  const besideStore = entryPoints.filter((name) => name !== 'keelson/store');

  it.each(besideStore)('can require %s, and gets what import gets', async (name) => {
    expect(await load(name)).toBe('true\n');
  });

  it('type-checks their declarations', async () => {
    expect(await compile(besideStore, { module: 'NodeNext' })).toBe('');
  });

  it('is told that keelson/store needs kysely, and can require it with that', async () => {
    expect(await load('keelson/store', 1)).toContain("Cannot find package 'kysely'");
    await shell.run('npm install kysely@0.28');
    expect(await load('keelson/store')).toBe('true\n');
    expect(await compile(['keelson/store'], { module: 'NodeNext' })).toBe('');
  });

  it("finds every entry point's types with TypeScript's older resolution too", async () => {
    const options = { module: 'CommonJS', moduleResolution: 'Node10', ignoreDeprecations: '6.0', skipLibCheck: true };
    expect(await compile(entryPoints, options)).toBe('');
  });
});
