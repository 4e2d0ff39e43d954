import { describe, expect, it } from 'vitest';
import { greeter, greeting, scratchProject } from './scratch-project.js';

const api = greeter['service/api.ts'];
const commonJs = { 'package.json': '{}' };
const aliased = {
  'tsconfig.json': '\ufeff{ // Comments and a mark.\n "extends": "./config/base", }',
  'config/base.json': '{ "compilerOptions": { "target": "ES2023", "paths": { "@contracts/*": ["../contracts/*"] } } }',
  'service/api.ts': api.replace('../contracts/greet.js', '@contracts/greet.js'),
};
const circular = {
  'contracts/a.ts': `
    import { ValidateNested } from 'class-validator';
    import { Author } from './b.js';
    export class Book { @ValidateNested() author!: Author; }`,
  'contracts/b.ts': `
    import { ValidateNested } from 'class-validator';
    import { Book } from './a.js';
    export class Author { @ValidateNested() best!: Book; }`,
  'service/api.ts': `import '../contracts/a.js';${api}`,
};

describe('loading a project', () => {
  it.each([
    ['ESM without a tsconfig', {}],
    ['CommonJS without a tsconfig', commonJs],
    ['ESM whose tsconfig has comments, a mark, extends, paths and no decorator flags', aliased],
    ['CommonJS with that tsconfig', { ...aliased, ...commonJs }],
    [
      'DTOs that import each other in the advised way',
      {
        ...circular,
        'contracts/a.ts': circular['contracts/a.ts'].replace(': Author', ': Readonly<Author>'),
        'contracts/b.ts': circular['contracts/b.ts'].replace(': Book', ': Readonly<Book>'),
      },
    ],
  ])('works for %s', async (_name, files) => {
    const server = scratchProject({ ...greeter, ...files }).start(['serve']);
    expect(await greeting(await server.url())).toBe('hello');
  });

  it('needs SWC for TypeScript, and none for built JavaScript', async () => {
    const body = `
      class Ping {}
      Message('Ping')(Ping);
      class PingHandler { handle() {} }
      Handles(Ping)(PingHandler);
      const api = createApi({ title: 'Built', versions: [version('1.0.0', { released: '2025-01-01' })], handlers: [PingHandler] });`;
    const names = '{ createApi, Handles, Message, version }';
    const built = {
      'dist/api.js': `import ${names} from 'keelson'; ${body} export default api;`,
      'dist/api.cjs': `const ${names} = require('keelson'); ${body} exports.__esModule = true; exports.default = api;`,
    };
    const project = scratchProject({ ...greeter, ...built }, { swc: false });
    expect(await project.start(['serve']).ended).toEqual({
      status: 1,
      output: expect.stringMatching(
        /^service\/api.ts is TypeScript.*not installed.\n.*npm install.*@swc-node\/register.*\n$/,
      ),
    });
    for (const file of Object.keys(built)) {
      const url = await project.start(['serve', '--api', file]).url();
      expect((await fetch(`${url}/api/Ping`, { method: 'POST' })).status).toBe(204);
    }
  });

  it.each([
    ['no api file', { 'service/api.ts': undefined }, /no file service\/api.ts in [^]*--api/],
    [
      'no default export',
      { 'service/api.ts': api.replace('export default', 'export const shop =') },
      /export default shop;/,
    ],
    [
      'a syntax error',
      { 'contracts/greet.ts': '\nexport class {{' },
      /^contracts\/greet.ts has a syntax error[^]*2 \| export/,
    ],
    ['a circular import', circular, /^contracts\/b.ts:4: [^]*circular import[^]*Readonly<Book>/],
    ['a circular import in CommonJS', { ...circular, ...commonJs }, /circular import[^]*Readonly<Book>/],
    ['a missing file', { 'contracts/greet.ts': undefined }, /contracts\/greet.js.*service\/api.ts[^]*Correct the path/],
    ['an endless wait', { 'service/api.ts': 'await new Promise(() => {});' }, /never settles/],
    ['a missing package', { 'service/api.ts': "import '@acme/absent/x';" }, /npm install @acme\/absent"/],
    ['a broken tsconfig', { 'tsconfig.json': '{\n"compilerOptions": {' }, /^tsconfig.json:2: /],
    [
      'an error of its own',
      { 'service/api.ts': "\nthrow new Error('Set API_KEYS.');" },
      /^service\/api.ts:2: Set API_KEYS.\n$/,
    ],
    [
      'several faults',
      { 'service/api.ts': api.replace('plugins })', "path: 'api', cors: { origins: 3 } })") },
      /^The project has 2 faults/,
    ],
  ])('explains %s without a stack trace', async (_name, files, explanation) => {
    const { status, output } = await scratchProject({ ...greeter, ...files }).start(['serve']).ended;
    expect(output).toMatch(explanation);
    expect(output).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
  });

  it("points from a subfolder to the project's", async () => {
    const { output } = await scratchProject(greeter).start(['serve'], { cwd: 'service/words' }).ended;
    expect(output).toContain('cd ../..');
  });
});
