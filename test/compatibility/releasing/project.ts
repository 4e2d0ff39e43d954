import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as keelson from 'keelson';
import ts from 'typescript';
import { expect, onTestFinished } from 'vitest';
import { check, printCheck } from '../../../src/compatibility/check/check.js';
import { draft, type DraftOptions } from '../../../src/compatibility/draft/draft.js';
import { release } from '../../../src/compatibility/frozen/release.js';
import { verify } from '../../../src/compatibility/verify/verify.js';

const packages: Record<string, unknown> = {
  keelson,
  'keelson/contracts': keelson,
  'class-validator': validator,
  'class-transformer': transformer,
};

const compilerOptions = {
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
  noLib: true,
};

const compiled = new Map<string, string>();

function compile(source: string): string {
  if (!compiled.has(source)) {
    const { outputText, diagnostics = [] } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
    expect(
      diagnostics.map(({ messageText }) => messageText),
      source,
    ).toEqual([]);
    compiled.set(source, outputText);
  }
  return compiled.get(source) ?? '';
}

/** Source text with imports for the names of the three libraries that it uses. */
export function withImports(source: string): string {
  const used = (library: object): string[] =>
    Object.keys(library).filter(
      (name) => new RegExp(`(@|[ (\\[])${name}\\(`).test(source) && /^[A-Z]|^(change|version|behaviour)$/.test(name),
    );
  const lines = Object.entries({
    'class-transformer': transformer,
    'class-validator': validator,
    'keelson/contracts': keelson,
  });
  const imports = lines.flatMap(([name, library]) =>
    used(library).length > 0 ? [`import { ${used(library).join(', ')} } from '${name}';`] : [],
  );
  return `${imports.join('\n')}\n${source}`;
}

/** An api file that gives every message of contracts/api.ts a handler. */
export function apiFile(options = ''): string {
  return `
    import { createApi, Handles } from 'keelson';
    import * as contracts from '../contracts/api.js';
    import versions from '../migrations/index.js';
    const handlers = Object.values(contracts).filter((one) => /^(Get|Put|Send)/.test(one.name ?? '')).map((message) => {
      @Handles(message) class Handler { handle() {} }
      return Handler;
    });
    export default createApi({ title: 'Test', versions, handlers, ${options} });`;
}

/** A project on disk that is loaded anew, in this process, for each command. Messages begin with Get, Put or Send. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'keelson-releasing-')));
  readonly released = join(this.root, 'contracts/released');
  #modules = new Map<string, Record<string, unknown>>();

  constructor(contracts: string, first = '1.0.0') {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    this.contracts = contracts;
    this.write('service/api.ts', apiFile());
    this.write(
      `migrations/${first}.ts`,
      withImports(`\nexport default version('${first}', { released: '2025-01-01' });\n`),
    );
    this.write('migrations/index.ts', `import first from './${first}.js';\n\nexport default [first];\n`);
  }

  /** A project whose first version is frozen. */
  static frozen(contracts: string, first?: string): Project {
    const project = new Project(contracts, first);
    project.release();
    return project;
  }

  set contracts(source: string) {
    this.write('contracts/api.ts', withImports(source));
  }

  read(name: string): string {
    return readFileSync(join(this.root, name), 'utf8');
  }

  write(name: string, text: string | Buffer): void {
    mkdirSync(dirname(resolve(this.root, name)), { recursive: true });
    writeFileSync(resolve(this.root, name), text);
  }

  /** Replaces text that must be there, by default in the contracts, whose imports follow. */
  edit(from: string | RegExp, to: string, name = 'contracts/api.ts'): this {
    const text = this.read(name);
    expect(text).toMatch(from);
    const edited = text.replace(from, () => to);
    if (name === 'contracts/api.ts') this.contracts = edited.replace(/^import .* from '[^.].*\n/gm, '');
    else this.write(name, edited);
    return this;
  }

  /** Lists a hand-written version. `changes` may name the contracts as `c.Name`. */
  addVersion(version: string, changes: string, classes = ''): this {
    const name = `v${version.replace(/\W/g, '_')}`;
    const body = `${classes}\nexport default version('${version}', { released: '2025-01-01' }, [ ${changes}]);\n`;
    this.write(`migrations/${version}.ts`, withImports(`import * as c from '../contracts/api.js';\n${body}`));
    return this.edit('\n\nexport', `\nimport ${name} from './${version}.js';\n\nexport`, 'migrations/index.ts').edit(
      '];',
      `, ${name}];`,
      'migrations/index.ts',
    );
  }

  /** The api, or the error that refused it. */
  load(): object {
    this.#modules = new Map();
    try {
      return this.#require(join(this.root, 'service/api.ts')).default as object;
    } catch (error) {
      if (error instanceof keelson.ProjectError) return error;
      throw error;
    }
  }

  start(): keelson.Api {
    const api = this.load();
    if (api instanceof Error) throw api;
    return api as keelson.Api;
  }

  release() {
    return release(this.start(), this);
  }

  check() {
    const result = check(this.load(), this);
    return { ...result, text: printCheck(result) };
  }

  /** Drafts and writes, and gives the migration's text too. */
  async draft(options: Partial<DraftOptions> = {}) {
    const drafted = await draft(this.load(), {
      apiFile: join(this.root, 'service/api.ts'),
      released: this.released,
      migrations: join(this.root, 'migrations'),
      ask: (_, guess) => guess,
      load: async (path) => this.#require(path),
      ...options,
    });
    for (const [path, text] of drafted.files) this.write(path, text);
    return { ...drafted, text: [...drafted.files.values()][0] ?? '' };
  }

  expectSound(context = ''): void {
    const { ok, text } = this.check();
    expect(ok, `${text}\n${context}`).toBe(true);
    expect(verify(this.start(), { seed: 1, runs: 2 }).failures, context).toEqual([]);
  }

  #require(path: string): Record<string, unknown> {
    const known = this.#modules.get(path);
    if (known) return known;
    const exports = {};
    this.#modules.set(path, exports);
    const outputText = compile(readFileSync(path, 'utf8'));
    const require = (name: string) =>
      packages[name] ?? this.#require(resolve(dirname(path), name.replace(/(\.js)?$/, '.ts')));
    runInThisContext(`(exports, require) => {${outputText}\n}`, { filename: path })(exports, require);
    return exports;
  }
}
