// tsc never deletes the output of a file that was moved or removed, and `npm pack` would ship it.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';

const entries = existsSync('dist') ? readdirSync('dist', { recursive: true, withFileTypes: true }) : [];
for (const entry of entries.filter((one) => one.isFile() && one.name !== '.tsbuildinfo')) {
  const file = join(entry.parentPath, entry.name);
  const source = join('src', relative('dist', file)).replace(/\.(js|d\.ts)$/, '.ts');
  if (!existsSync(source)) rmSync(file);
}
