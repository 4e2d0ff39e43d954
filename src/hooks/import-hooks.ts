import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A module's exports, each with the name that it is exported under. */
export type Exports = [name: string, value: unknown][];

const moduleFile = /\.[cm]?[jt]s$/;
const notForRunning = /^\.|\.(d|test|spec)\.[cm]?[jt]s$/;

/** Imports a module, or each module directly in a folder in the order of their names. Throws cause and remedy. */
export async function importHooks(path: string): Promise<Exports> {
  const found = await locate(path);
  if (found === undefined) throw new Error(`There is no module or folder at ${path}. Correct the path.`);
  if (!found.isFolder) return importFile(found.path);

  const entries = await readdir(found.path, { withFileTypes: true });
  const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  const modules = names.filter((name) => moduleFile.test(name) && !notForRunning.test(name));
  const exports: Exports = [];
  for (const name of modules.sort()) {
    const isCompiledBeside = name.endsWith('ts') && modules.includes(twinOf(name));
    if (!isCompiledBeside) exports.push(...(await importFile(join(found.path, name))));
  }
  return exports;
}

/** One path serves a project both as source and once built, so a file's twin in the other language stands in. */
async function locate(path: string): Promise<{ path: string; isFolder: boolean } | undefined> {
  for (const candidate of moduleFile.test(path) ? [path, twinOf(path)] : [path, `${path}.js`, `${path}.ts`]) {
    const found = await stat(candidate).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
    });
    if (found) return { path: candidate, isFolder: found.isDirectory() };
  }
  return undefined;
}

function twinOf(file: string): string {
  return file.replace(/[jt]s$/, (extension) => (extension === 'js' ? 'ts' : 'js'));
}

async function importFile(file: string): Promise<Exports> {
  try {
    // An import gives an object of exports.
    const exports = (await import(/* @vite-ignore */ pathToFileURL(file).href)) as Record<string, unknown>;
    return Object.entries(exports);
  } catch (cause) {
    const noLoader = cause instanceof Error && 'code' in cause && cause.code === 'ERR_UNKNOWN_FILE_EXTENSION';
    const why = noLoader
      ? 'Nothing here loads TypeScript. Build the project, run it with "keelson serve", or in Vitest add "keelson" to server.deps.inline.'
      : String(cause);
    throw new Error(`${file} could not be imported. ${why}`, { cause });
  }
}
