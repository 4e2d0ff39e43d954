import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchProject } from '../../cli/scratch-project.js';
import { apiFile, withImports } from './project.js';

const contracts = (fields: string): string => withImports(`@Message('Send') export class Send { ${fields} }`);

describe('the commands', () => {
  it('lead from a release through an edit to a draft whose gap is refused by file and line', async () => {
    const project = scratchProject({
      'package.json': '{ "type": "module" }',
      'service/api.ts': apiFile(),
      'contracts/api.ts': contracts('@IsString() text!: string;'),
      'migrations/1.0.0.ts': withImports(`export default version('1.0.0', { released: '2025-01-01' });`),
      'migrations/index.ts': `import first from './1.0.0.js';\n\nexport default [first];\n`,
    });
    const run = (args: string[], input = '') => {
      const { child, ended } = project.start(args);
      child.stdin.end(input);
      return ended;
    };
    expect(await run(['release'])).toMatchObject({ status: 0, output: expect.stringContaining('Froze 1.0.0') });

    project.write('contracts/api.ts', contracts('@IsString() body!: string; @IsInt() size!: number;'));
    const watching = project.start(['serve', '--watch']);
    await watching.printed(/because of --watch[^]*Listening on|Listening on[^]*because of --watch/);
    watching.child.kill();
    expect(await run(['serve'])).toMatchObject({ status: 1, output: expect.stringContaining('Send.text') });
    expect(await run(['draft'])).toMatchObject({ status: 2, output: expect.stringContaining('--yes') });
    expect(await run(['draft'], 'y\n')).toMatchObject({
      status: 0,
      output: expect.stringContaining('Wrote migrations/2.0.0.ts'),
    });

    const lines = readFileSync(join(project.root, 'migrations/2.0.0.ts'), 'utf8').split('\n');
    const { status, output } = await run(['check', '--json']);
    const place = `migrations/2.0.0.ts:${lines.findIndex((line) => line.includes('todo(')) + 1}.`;
    expect(JSON.parse(output)).toMatchObject({
      ok: false,
      findings: [{ kind: 'fault', text: expect.stringContaining(place) }],
    });
    expect(status).toBe(1);
  }, 240_000);

  it('check a built project against the frozen files beside its sources', async () => {
    const built = (name: string): string => `
      import { createApi, Handles, Message, version } from 'keelson';
      class Send {}
      Message('${name}')(Send);
      class Handler { handle() {} }
      Handles(Send)(Handler);
      export default createApi({ title: 'T', versions: [version('1.0.0', { released: '2025-01-01' })], handlers: [Handler] });`;
    const api = '--api=dist/service/api.js';
    const project = scratchProject({
      'package.json': '{ "type": "module" }',
      'dist/contracts/a.js': '',
      'dist/service/api.js': built('Send'),
    });
    expect((await project.start(['release', api]).ended).output).toContain('as contracts/released/1.0.0.json');
    await project.start(['serve', api]).url();
    project.write('dist/service/api.js', built('Post'));
    expect(await project.start(['serve', api]).ended).toMatchObject({
      status: 1,
      output: expect.stringContaining('wasExposedAs'),
    });
  }, 120_000);
});
