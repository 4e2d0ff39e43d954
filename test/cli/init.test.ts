import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { describe, expect, it } from 'vitest';
import { Child } from '../support/child.js';
import { scratchProject } from './scratch-project.js';

const repository = fileURLToPath(new URL('../../', import.meta.url));
const keelson = 'git+https://example.com/keelson.git#v1';
const installed = { 'package.json': JSON.stringify({ dependencies: { keelson } }) };

// The scratch project writes bytes as readily as text.
const latin1 = Buffer.from('{ "author": "Zoë" }', 'latin1') as unknown as string;

function project(files: Record<string, string> = installed, options?: { swc: boolean }) {
  const { root, write, start } = scratchProject(files, options);
  const read = (name: string) => readFileSync(join(root, name), 'utf8');
  return {
    root,
    write,
    read,
    run: (...args: string[]) => start(args).ended,
    manifest: (folder = '.') => JSON.parse(read(join(folder, 'package.json'))),
    everything: () =>
      readdirSync(root)
        .filter((name) => name !== 'node_modules')
        .flatMap((name) =>
          statSync(join(root, name)).isFile()
            ? [name]
            : readdirSync(join(root, name), { recursive: true }).map((inner) => join(name, String(inner))),
        )
        .map((name) => [name, statSync(join(root, name)).isFile() && read(name)]),
  };
}

describe('keelson init', () => {
  // After a change to the sample or to what is frozen, `vitest -u` writes the module again.
  it('freezes the sample exactly as keelson release does', async () => {
    const { root, run, read } = project();
    await run('init');
    const files = ['1.0.0', '2.0.0'].map((version) => `contracts/released/${version}.json`);
    const fromInit = files.map((file) => existsSync(join(root, file)) && read(file));
    rmSync(join(root, 'contracts/released'), { recursive: true, force: true });
    expect(await run('release')).toMatchObject({ status: 0 });

    const filepath = join(repository, 'src/cli/init/sample/sample-released.ts');
    const module = `import type { FrozenVersion } from '../../../compatibility/frozen/frozen-version.js';

      /** What \`keelson release\` makes of the sample, which cannot be compiled before it is installed. test/cli/init.test.ts writes this file. */
      export const sampleReleased: readonly FrozenVersion[] = ${JSON.stringify(files.map((file) => JSON.parse(read(file))))};`;
    await expect(await format(module, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
    expect(fromInit).toEqual(files.map(read));
  });

  it('adds to the package.json of npm init, in its layout, and keeps what it says', async () => {
    const own = {
      name: 'mine',
      scripts: { test: 'echo "Error: no test specified" && exit 1', start: 'node app.js' },
      type: 'commonjs',
      dependencies: { express: '5.1.0', keelson },
      devDependencies: { typescript: '^7.0.0' },
    };
    const text = `\ufeff${JSON.stringify(own, null, '\t')}\n`.replaceAll('\n', '\r\n');
    const { run, read, manifest } = project({ 'package.json': text });
    const { status, output } = await run('init');

    expect(status).toBe(0);
    expect(manifest()).toMatchObject({ ...own, scripts: { test: 'vitest run', start: 'node app.js' } });
    expect(Object.keys(manifest())).toEqual(Object.keys(own));
    expect(Object.keys(manifest().dependencies)).toEqual([
      'class-transformer',
      'class-validator',
      'express',
      'keelson',
    ]);
    expect(read('package.json')).toMatch(/^{\r\n\t"name": "mine",\r\n/);
    expect(output).toMatch(/Your "start" script was kept.*keelson serve/);
    expect(output).toMatch(/Your typescript \^7.0.0 was kept.*npm install --save-dev typescript@~6/);
  });

  it('changes nothing when run again', async () => {
    const { run, everything } = project();
    await run('init');
    const before = everything();
    const { status, output } = await run('init');
    expect(everything()).toEqual(before);
    expect(output).toMatch(/^Kept as they were:/);
    expect(output).not.toContain('Note:');
    expect(status).toBe(0);
  });

  it('keeps a tsconfig.json with comments, names the flags that it lacks, and builds all the same', async () => {
    const tsconfig = `{
      "compilerOptions": {
        "paths": { "@/*": ["./src/*"] }, "experimentalDecorators": true,
        // "emitDecoratorMetadata": true, /* Off. */
      },
      "include": ["src/**/*"],
    }`;
    const { root, run, read } = project({ ...installed, 'tsconfig.json': tsconfig, '.gitignore': 'node_modules\n' });
    const { output } = await run('init');
    expect(read('tsconfig.json')).toBe(tsconfig);
    expect(output).toContain('Add "emitDecoratorMetadata": true to "compilerOptions" in tsconfig.json.');
    expect(output).toContain('Add dist to .gitignore.');

    const tsc = new Child(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
      cwd: root,
    });
    expect((await tsc.exited).code, tsc.output).toBe(0);
    expect(await run('check', '--api', 'dist/service/api.js')).toEqual({
      status: 0,
      output: expect.stringContaining('1.0.0, 2.0.0'),
    });
  }, 180_000);

  it('mixes no part of the sample into an api that is there', async () => {
    const { root, run, read } = project({ ...installed, 'service/api.ts': '// Mine.' });
    const { status, output } = await run('init');
    expect(read('service/api.ts')).toBe('// Mine.');
    expect(['contracts', 'migrations', 'tsconfig.json'].filter((name) => existsSync(join(root, name)))).toEqual([
      'tsconfig.json',
    ]);
    expect(output).toMatch(/Kept as they were:\n {2}service\/api.ts\n[^]*sample API was left out/);
    expect(status).toBe(0);
  });

  it.each([
    ['a package.json that is no JSON', { 'package.json': '{ "name": }' }, /^package.json cannot be read as JSON/],
    ['a package.json that is a list', { 'package.json': '[]' }, /^package.json holds no JSON object/],
    ['a package.json in a legacy code page', { 'package.json': latin1 }, /^package.json .*not saved as UTF-8/],
    ['a file in place of a folder', { ...installed, test: '' }, /^test is a file/],
  ])('writes nothing beside %s', async (_name, files, explanation) => {
    const { run, everything } = project(files);
    const before = everything();
    expect(await run('init')).toEqual({ status: 1, output: expect.stringMatching(explanation) });
    expect(everything()).toEqual(before);
  });
});

describe('the keelson dependency of a new project', () => {
  it('is the git URL that the running copy came from', async () => {
    const { run, manifest } = project(installed, { swc: false });
    const { output } = await run('init', "apis/Zoë's API");
    expect(manifest("apis/Zoë's API")).toMatchObject({ name: 'zoe-s-api', type: 'module', dependencies: { keelson } });
    expect(output).toContain(`cd 'apis/Zoë'\\''s API'`);
  });

  it.each([
    ['a checkout', keelson, true],
    ['a tarball, which may be gone tomorrow', 'file:../keelson-0.1.0.tgz', false],
    ['a URL with a password', 'git+https://me:secret@example.com/keelson.git', false],
  ])('is a tarball in the project if the running copy came from %s', async (_name, spec, isLinked) => {
    const files = { 'package.json': JSON.stringify({ dependencies: { keelson: spec } }) };
    const { root, run, manifest } = project(files, { swc: isLinked });
    await run('init', 'new');
    const [, tarball] = /^file:(vendor\/keelson-.*\.tgz)$/.exec(manifest('new').dependencies.keelson)!;
    const listing = new Child('tar', ['-tzf', join(root, 'new', tarball)]);
    await listing.exited;
    expect(listing.stdout).toContain('package/dist/cli/main.js\n');
  });

  it('is copied by npm if it is a folder, as a link would bring a second class-transformer', async () => {
    const { root, run, read, manifest } = project({ 'package.json': '{ "dependencies": { "keelson": "file:lib" } }' });
    mkdirSync(join(root, 'lib'));
    cpSync(join(repository, 'package.json'), join(root, 'lib/package.json'));
    await run('init');
    expect(manifest().dependencies.keelson).toBe('file:lib');
    expect(read('.npmrc')).toMatch(/^install-links=true$/m);
  });
});
