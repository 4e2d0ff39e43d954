import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runKeelson } from '../support/keelson-process.js';

it('docs/cli.md lists every command, and every flag beside its command', async () => {
  const rows = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8').split('\n');
  const commands = [...(await runKeelson(['--help'])).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain('serve');

  for (const command of commands) {
    expect(rows).toContainEqual(expect.stringMatching(new RegExp(`^\\| \`${command}\\b`)));
    const { stdout } = await runKeelson([command, '--help']);
    for (const [, flag] of stdout.matchAll(/^ {2}(?:-\w, )?(--(?!help)[\w-]+)/gm)) {
      expect(rows).toContainEqual(
        expect.stringMatching(new RegExp(`^\\|[^|]*\`${flag}\\b[^|]*\\|[^|]*(\`${command}\`|All but)`)),
      );
    }
  }
}, 180_000);
