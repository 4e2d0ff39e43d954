import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

/** Installs bench/peers/, unless what is there came from the same lockfile. */
export async function installPeers(workspace) {
  const cwd = join(root, 'bench/peers');
  const lockfile = readFileSync(join(cwd, 'package-lock.json'), 'utf8');
  const installed = join(cwd, 'node_modules/.installed-lock.json');
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lockfile) return;
  console.error('Installing the peers in bench/peers/');
  await workspace.run('npm', ['ci', '--prefix', cwd, '--ignore-scripts', '--no-audit', '--no-fund'], { cwd });
  writeFileSync(installed, lockfile);
}
