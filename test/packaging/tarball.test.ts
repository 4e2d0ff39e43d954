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

  it.each(entryPoints)('can require %s, and gets what import gets', async (name) => {
    write(
      'load.js',
      `const got = require('${name}');
      import('${name}').then((imported) => {
        const names = Object.keys(imported);
        console.log(names.length > 0 && names.every((one) => got[one] === imported[one]));
      });`,
    );
    expect(await shell.run('node load.js')).toBe('true\n');
  });

  it('type-checks the declarations of the entry points that need none', async () => {
    const names = ['keelson', 'keelson/contracts', 'keelson/client', 'keelson/testing'];
    expect(await compile(names, { module: 'NodeNext' })).toBe('');
  });

  it.each([{ module: 'NodeNext' }, { module: 'CommonJS', moduleResolution: 'Node10', ignoreDeprecations: '6.0' }])(
    'type-checks those of all entry points with kysely installed, as $module',
    async (options) => {
      await shell.run('npm install kysely@0.28');
      expect(await compile(entryPoints, options)).toBe('');
    },
  );
});
