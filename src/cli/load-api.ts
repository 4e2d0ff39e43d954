import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { descriptionKey } from '../dispatch/api-description.js';
import type { Api } from '../index.js';
import { ProjectError } from '../shapes/project-error.js';
import { defaultApiFile } from './api-option.js';
import { importProjectFile } from './loader/import-project-file.js';
import { isFile } from './loader/source-for.js';

/** What an api file exports. */
export interface ApiFile {
  readonly api: Api;
  /** Gives a request to paste, for a server at this origin. */
  readonly example: ((url: string) => string) | undefined;
}

/** Loads a project's api, or throws a `ProjectError` with cause and remedy. Starts no plugin. */
export async function loadApi(file: string = defaultApiFile): Promise<ApiFile> {
  if (!isFile(resolve(file))) throw new ProjectError([missingFile(file)]);
  const exported = await importProjectFile(resolve(file));
  const { default: api, example } = exported;
  if (isApi(api)) {
    return { api, example: typeof example === 'function' ? (url) => String(example.call(undefined, url)) : undefined };
  }

  const named = Object.keys(exported).find((name) => isApi(exported[name]));
  const cause = api === undefined ? 'has no default export' : `has a default export that is not an api`;
  const remedy =
    named === undefined
      ? `Write "export default createApi({ title, versions, handlers })" in it, or name another file with --api.`
      : `Add "export default ${named};" to it.`;
  throw new ProjectError([`${file} ${cause}.\n  ${remedy}`]);
}

function isApi(value: unknown): value is Api {
  return typeof value === 'object' && value !== null && descriptionKey in value;
}

function missingFile(file: string): string {
  const cause = `There is no file ${file} in ${process.cwd()}.`;
  for (let folder = process.cwd(); folder !== dirname(folder);) {
    folder = dirname(folder);
    if (isFile(join(folder, file)))
      return `${cause}\n  Run keelson in the project's folder: cd ${relative('.', folder)}`;
  }
  const built = join('dist', file.replace(/\.ts$/, '.js'));
  if (existsSync(built)) return `${cause}\n  To use the built project, add --api ${built}`;
  const [below, ...others] = readdirSync('.').filter((name) => isFile(join(name, file)));
  if (below !== undefined && others.length === 0) return `${cause}\n  Run keelson in the project's folder: cd ${below}`;
  return `${cause}\n  Run keelson in the project's folder, name the api's file with --api, or start one with "keelson init".`;
}
