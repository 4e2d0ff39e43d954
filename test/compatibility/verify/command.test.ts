import { describe, expect, it } from 'vitest';
import { scratchProject } from '../../cli/scratch-project.js';
import { runKeelson } from '../../support/keelson-process.js';

const faulty = {
  'package.json': '{ "type": "module" }',
  'service/api.ts': `
    import { IsOptional, MaxLength, ValidateBy } from 'class-validator';
    import { change, createApi, Handles, Message, version } from 'keelson';
    class LongText { @MaxLength(200) text!: string; }
    @Message('Post')
    class Post {
      @MaxLength(140) text!: string;
      @IsOptional() @ValidateBy({ name: 'signed', validator: { validate: () => false } }) signature?: string;
    }
    @Handles(Post) class PostHandler { handle() {} }
    export default createApi({
      title: 'Posts',
      handlers: [PostHandler],
      plugins: [{ name: 'database', register() {}, start() { throw new Error('No plugin may start.'); } }],
      versions: [
        version('1.0.0', { released: '2025-01-01' }),
        version('2.0.0', { released: '2025-02-01' }, [change(Post, 'Shorter.').replaced(LongText, ['text'])]),
      ],
    });`,
};

describe('keelson verify', () => {
  it('exits 0 on the shop, with nothing left out', async () => {
    const { code, stdout } = await runKeelson(['verify', '--json', '--runs', '5']);
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { ok: true, runs: 5, omissions: [], excused: [] }]);
  });

  it('exits 1 with the change, the shrunk payload, the seed and what it left out', async () => {
    const { code, stdout } = await runKeelson(['verify', '--seed', '-42'], { cwd: scratchProject(faulty).root });
    expect(code).toBe(1);
    expect(stdout).toContain("Version 2.0.0, change(Post).replaced(LongText, ['text']):");
    expect(stdout).toMatch(/Sent: +\{"text": "a+"… 141 characters\}/);
    expect(stdout).toContain('{ tightened: true }');
    expect(stdout).toMatch(/Not verified:\n {2}Post.signature/);
    expect(stdout).toContain('keelson verify --seed -42 --runs 100');
  });

  it.each([
    ['--seed', '1e3'],
    ['--runs', ''],
  ])('exits 2 on %s %j', async (...args) => {
    expect(await runKeelson(['verify', ...args])).toMatchObject({ code: 2, stderr: expect.stringMatching(/whole/) });
  });
});
