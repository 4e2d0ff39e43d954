import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { defaultReleasedFolder } from '../../compatibility/frozen/read-released.js';
import { isFile, typeScriptFile } from '../loader/source-for.js';

/**
 * Where an api's frozen versions and migrations lie: beside the nearest `contracts/` above its file, within its package.
 * A build copies no frozen files, so for a built api they are looked for beside the sources.
 */
export function projectFolders(apiFile: string): { released: string; migrations: string } {
  const above = [dirname(resolve(apiFile))];
  for (const folder of above) {
    if (!isFile(join(folder, 'package.json')) && folder !== dirname(folder)) above.push(dirname(folder));
  }
  const top = above.find((folder) => isFile(join(folder, 'package.json'))) ?? process.cwd();
  const isSource = typeScriptFile.test(apiFile);
  const has = (name: string) => (folder: string) => existsSync(join(folder, name));
  const isProject = (folder: string): boolean =>
    has(defaultReleasedFolder)(folder) || (has('contracts')(folder) && has('migrations')(folder));
  const root = isSource
    ? (above.find(isProject) ?? above.find(has('contracts')))
    : [...above, join(top, 'src')].find(has(defaultReleasedFolder));
  const inRoot = (name: string): string => relative('.', join(root ?? top, name));
  return { released: inRoot(defaultReleasedFolder), migrations: inRoot('migrations') };
}
