import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ProjectError } from '../../shapes/project-error.js';

/** A tarball of a built package. A copy is packed, without scripts: they would rebuild what is running. */
export function packInstalled(folder: string): { name: string; bytes: Uint8Array } {
  const copy = mkdtempSync(join(tmpdir(), 'keelson-'));
  try {
    for (const part of ['dist', 'README.md', 'LICENSE'].filter((name) => existsSync(join(folder, name)))) {
      cpSync(join(folder, part), join(copy, part), { recursive: true });
    }
    // It is Keelson's own manifest.
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as object;
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    // Through a shell, as npm is a script on Windows.
    execSync('npm pack --pack-destination . --no-dry-run --no-global', { cwd: copy, stdio: 'pipe' });
    const name = readdirSync(copy).find((file) => file.endsWith('.tgz')) ?? 'keelson.tgz';
    return { name, bytes: readFileSync(join(copy, name)) };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.trim() : String(cause);
    const remedy = 'Add keelson to the project\'s package.json yourself, then run "keelson init" again.';
    throw new ProjectError([`Keelson cannot pack a copy of itself for the project: ${reason}\n  ${remedy}`], { cause });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
