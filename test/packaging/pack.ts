import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TestProject } from 'vitest/node';
import { Shell } from './shell.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder outside the checkout, which is removed after the run. */
    scratch: string;
    tarball: string;
    gitUrl: string;
  }
}

const checkout = fileURLToPath(new URL('../../', import.meta.url));

/** Makes a git repository and a tarball of the working tree as it is, without touching the checkout. */
export default async function pack({ provide }: TestProject): Promise<() => void> {
  const scratch = mkdtempSync(join(tmpdir(), 'keelson-packaging-'));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  const copy = join(scratch, 'source');
  try {
    const listed = await new Shell(checkout).run('git ls-files -z --cached --others --exclude-standard');
    for (const file of listed.split('\0').filter((name) => name !== '' && existsSync(join(checkout, name)))) {
      cpSync(join(checkout, file), join(copy, file));
    }
    const shell = new Shell(copy);
    await shell.run('git init -q && git add -A');
    await shell.run('git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm Copy');

    symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
    mkdirSync(join(copy, 'dist'));
    writeFileSync(join(copy, 'dist/left-by-an-older-build.js'), '');
    await shell.run('npm pack --pack-destination ..');
  } catch (error) {
    remove();
    throw error;
  }
  provide('scratch', scratch);
  provide(
    'tarball',
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
    ),
  );
  provide('gitUrl', `git+${pathToFileURL(copy).href}`);
  return remove;
}
