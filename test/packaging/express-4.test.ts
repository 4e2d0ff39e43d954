import { appendFileSync, cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, inject, it, onTestFinished } from 'vitest';
import { Shell } from './shell.js';

const tsc = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));

it('an app on Express 4 installs Keelson, compiles against its own types, and mounts it', async () => {
  const shell = new Shell(mkdtempSync(join(inject('scratch'), 'express-')));
  cpSync(new URL('../adoption/express', import.meta.url), shell.cwd, { recursive: true });
  appendFileSync(
    join(shell.cwd, 'app.ts'),
    `const server = app.listen(0, '127.0.0.1', () =>
      console.log('Listening on http://127.0.0.1:' + (server.address() as { port: number }).port));`,
  );
  await shell.run(`npm init -y && npm install express@4 @types/express@4 && npm install '${inject('tarball')}'`);
  await shell.run(`node '${tsc}' --module nodenext --experimentalDecorators --skipLibCheck app.ts`);
  const { url, stop } = await shell.serve('node app.js');
  onTestFinished(async () => void (await stop()));

  const body = JSON.stringify({ email: 'ada@example.com', address: { zip: '4051' } });
  const added = await fetch(`${url}/members`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body,
  });
  expect(await added.json()).toMatchObject({ id: 1, address: { zip: '4051' } });
  expect(await (await fetch(`${url}/members`)).json()).toMatchObject([{ id: 1, address: { postalCode: '4051' } }]);
});
