import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A program's real path, from PATH or else from the other folders. */
export function findProgram(name, otherFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...otherFolders];
  const path = folders.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate));
  return path && realpathSync(path);
}
