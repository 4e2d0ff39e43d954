import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { scratchProject } from '../cli/scratch-project.js';

const repository = fileURLToPath(new URL('../../', import.meta.url));
const emma = { title: 'Emma', author: { name: 'Jane Austen' } };

/** What `keelson init` makes, ready to be spoilt. */
async function library(type = 'module') {
  const project = scratchProject({ 'package.json': JSON.stringify({ type, dependencies: { keelson: '*' } }) });
  await project.start(['init']).ended;
  return {
    ...project,
    edit(file: string, from: string | RegExp, to: string): void {
      const before = readFileSync(join(project.root, file), 'utf8');
      expect(before).toMatch(from);
      project.write(file, before.replace(from, to));
    },
    /** Installs a package once more, for the files of one folder. */
    installAgain(name: string, folder: string): void {
      const parts = name === 'keelson' ? ['package.json', 'dist'] : ['package.json', 'cjs'];
      const source = name === 'keelson' ? repository : join(repository, 'node_modules', name);
      for (const part of parts) {
        cpSync(join(source, part), join(project.root, folder, 'node_modules', name, part), { recursive: true });
      }
    },
    async refusal(args = ['serve'], cwd?: string): Promise<string> {
      const server = project.start(args, { cwd });
      server.child.stdout.on('data', (text) => String(text).includes('Listening') && server.child.kill());
      const { status, output } = await server.ended;
      expect(output).not.toMatch(/^\s+at /m);
      expect(status, output).toBe(1);
      return output;
    },
    async serving(...args: string[]) {
      const url = await project.start(['serve', ...args]).url();
      return async (path: string, payload?: object) => {
        const headers = { 'Api-Version': '2.0.0', 'Content-Type': 'application/json' };
        const body = JSON.stringify(payload);
        const response = await fetch(url + path, { method: payload ? 'POST' : 'GET', headers, body });
        return { status: response.status, body: await response.json() };
      };
    },
  };
}

describe('the usual mistakes', { timeout: 180_000 }, () => {
  it('a compiler that records no decorator metadata, as tsx and esbuild, is named with those that do', async () => {
    const { root, refusal } = await library();
    const options = { bundle: true, packages: 'external', format: 'esm', logLevel: 'silent' } as const;
    await build({ ...options, absWorkingDir: root, entryPoints: ['service/api.ts'], outfile: 'dist/api.js' });
    expect(await refusal(['serve', '--api', 'dist/api.js'])).toMatch(
      /AddBookHandler's constructor were not recorded.*tsx and esbuild.*use tsc, SWC or "keelson serve"/,
    );
  });

  it.each(['serve', 'check'])('a forgotten @Type is named with its field by %s', async (command) => {
    const { edit, refusal } = await library();
    edit('contracts/books.ts', '@Type(() => Author) ', '');
    expect(await refusal([command])).toMatch(/Book.author:\n.*Add @Type\(\(\) => TheClass\)/);
  });

  it.each(['module', 'commonjs'])(
    'a circular import between DTOs gets advice that works, in a %s package',
    async (type) => {
      const { root, write, edit, refusal, serving } = await library(type);
      rmSync(join(root, 'contracts/released'), { recursive: true });
      edit('contracts/books.ts', /export class Author {[^}]*}/, "import { Author } from './author.js';");
      write(
        'contracts/author.ts',
        `import { Type } from 'class-transformer';
      import { IsOptional, IsString, ValidateNested } from 'class-validator';
      import { Book } from './books.js';
      export class Author {
        @IsString() name!: string;
        @IsOptional() @ValidateNested() @Type(() => Book) debut?: Book;
      }`,
      );
      expect(await refusal()).toMatch(/^contracts\/author.ts:6: [^]*circular import[^]*Readonly<Book>/);

      edit('contracts/author.ts', 'debut?: Book', 'debut?: Readonly<Book>');
      const send = await serving();
      const { body } = await send('/books', { ...emma, author: { ...emma.author, debut: { ...emma, id: 0 } } });
      expect(body.errors).toMatchObject([{ pointer: '/author/debut/id', code: 'min' }]);
    },
  );

  it('a second copy of class-validator does no harm, as all copies share one store', async () => {
    const { installAgain, serving } = await library();
    installAgain('class-validator', 'contracts');
    const send = await serving();
    expect(await send('/books', emma)).toEqual({ status: 201, body: { id: 1, ...emma } });
    expect((await send('/books', { ...emma, title: '' })).body.errors).toMatchObject([{ code: 'isLength' }]);
  });

  it('a second copy of class-transformer stops startup before its @Exclude is passed over', async () => {
    const { root, write, edit, installAgain, refusal } = await library();
    installAgain('class-transformer', 'contracts/people');
    write(
      'contracts/people/person.ts',
      `import { Exclude } from 'class-transformer';
      import { IsOptional } from 'class-validator';
      export class Person { @Exclude() @IsOptional() password?: string; }`,
    );
    edit(
      'contracts/books.ts',
      'export class Author',
      "import { Person } from './people/person.js';\n$& extends Person",
    );
    const output = await refusal();
    expect(output).toMatch(/^class-transformer is installed twice.*decorates Person:\n.*\n.*npm dedupe/m);
    expect(output).toContain(join(root, 'contracts/people/node_modules/class-transformer'));
  });

  it("copies that only another package uses are no fault, and that package's Problem is understood", async () => {
    const { write, edit, installAgain, serving } = await library();
    for (const name of ['class-transformer', 'keelson']) installAgain(name, 'other');
    write(
      'other/refuse.ts',
      `import { Expose } from 'class-transformer';
      import { Problem } from 'keelson/contracts';
      export class Unrelated { @Expose() field?: string; }
      export function refuse(): never { throw new Problem({ status: 409, code: 'closed' }); }`,
    );
    edit('service/shelf.ts', /^([^]*)this.books.get\(id\)/, "import { refuse } from '../other/refuse.js';\n$1refuse()");
    expect(await (await serving())('/books/1')).toMatchObject({ status: 409, body: { code: 'closed' } });
  });

  it('contracts that use a second copy of keelson are told so', async () => {
    const { installAgain, refusal } = await library();
    installAgain('keelson', 'contracts');
    expect(await refusal()).toMatch(/AddBook was decorated by another copy of keelson.*\n.*npm dedupe/);
  });

  it("a command of another copy of keelson, as a global one is, reads the project's api", async () => {
    const { root, installAgain, start, edit } = await library();
    installAgain('keelson', 'app');
    for (const part of ['contracts', 'migrations', 'service', 'package.json']) {
      cpSync(join(root, part), join(root, 'app', part), { recursive: true });
    }
    const run = (...args: string[]) => start(args, { cwd: 'app' }).ended;
    edit('app/contracts/books.ts', 'name!', 'fullName!');
    expect(await run('check')).toEqual({ status: 1, output: expect.stringContaining("renamed('name', 'fullName')") });
    for (const args of [['draft', '--yes'], ['release'], ['verify'], ['check']]) {
      expect(await run(...args), args[0]).toMatchObject({ status: 0 });
    }
  });

  it('the wrong folder is named, with the way to the right one', async () => {
    const { refusal } = await library();
    expect(await refusal(['check'], 'contracts/released')).toMatch(/no file service\/api.ts in .*\n.*cd \.\.\/\.\.\n$/);

    const parent = scratchProject({ 'library/service/api.ts': '' });
    expect((await parent.start(['check']).ended).output).toMatch(/no file service\/api.ts in .*\n.*cd library\n$/);
  });

  it('a tsconfig.json with comments and without the decorator flags is no mistake at all', async () => {
    const { write, serving } = await library();
    write(
      'tsconfig.json',
      '{\n  // Mine.\n  "compilerOptions": { /* "emitDecoratorMetadata": true */ "strict": true, },\n}',
    );
    expect(await (await serving())('/books', emma)).toMatchObject({ status: 201 });
  });
});
