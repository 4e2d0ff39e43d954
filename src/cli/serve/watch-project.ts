import { readdirSync, watch, type FSWatcher } from 'node:fs';
import { join, sep } from 'node:path';
import { isFolder } from '../is-folder.js';

const sourceFile = /\.(?:[cm]?[jt]s|json)$/;
/** Folders that tools or the running service write to. */
const written = new Set(['dist', 'build', 'coverage', 'data']);

/**
 * Reports changed source files below `root`, and gives a function that stops. `entry` is watched wherever it lies.
 * Node's recursive watcher would walk through node_modules on Linux, so each folder has a watcher of its own.
 */
export function watchProject(root: string, entry: string, onChange: (file: string) => void): () => void {
  const watchers = new Map<string, FSWatcher>();

  const isWanted = (parent: string, name: string): boolean =>
    entry.startsWith(join(parent, name) + sep) ||
    !(name.startsWith('.') || name === 'node_modules' || (parent === root && written.has(name)));

  const onEvent = (folder: string, name: string | null): void => {
    if (name === null || !isWanted(folder, name)) return;
    const path = join(folder, name);
    // A folder may be new, or stand where another stood.
    const changed = isFolder(path) ? add(path) : sourceFile.test(name);
    if (changed) onChange(path);
  };

  /** Returns whether the folder holds a source file. */
  const add = (folder: string): boolean => {
    watchers.get(folder)?.close();
    try {
      const watcher = watch(folder, (_event, name) => onEvent(folder, name));
      watchers.set(
        folder,
        watcher.on('error', () => watcher.close()),
      );
      return readdirSync(folder, { withFileTypes: true })
        .filter(({ name }) => isWanted(folder, name))
        .map((item) => (item.isDirectory() ? add(join(folder, item.name)) : sourceFile.test(item.name)))
        .includes(true);
    } catch (error) {
      const isGone = error instanceof Error && 'code' in error && error.code === 'ENOENT';
      if (!isGone) console.error(`Changes in ${folder} will not be seen: ${String(error)}`);
      return false;
    }
  };

  add(root);
  return () => watchers.forEach((watcher) => watcher.close());
}
