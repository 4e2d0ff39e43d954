import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readReleased } from '../../compatibility/frozen/read-released.js';
import { describeApi } from '../../dispatch/api-description.js';
import { ProjectError } from '../../shapes/project-error.js';
import { defaultApiFile } from '../api-option.js';
import { loadApi, type ApiFile } from '../load-api.js';
import { typeScriptFile } from '../loader/source-for.js';
import { faultyApiIn } from './load-even-faulty.js';
import { projectFolders } from './project-folders.js';

/** Loads an api to serve it, unless it differs from a frozen version. With `onlyWarn` a difference is printed instead. */
export async function checkFirst(file: string, onlyWarn: boolean): Promise<ApiFile> {
  const { released } = projectFolders(file);
  if (!existsSync(released)) return loadApi(file);
  const { check, printCheck } = await import('../../compatibility/check/check.js');
  const complaintOf = (api: object): string | undefined => {
    try {
      if (isSecondApi(file, api, released)) {
        console.error(`Not checked: ${file} has none of the messages in ${released}, so it is taken for another api.`);
        return undefined;
      }
      const result = check(api, { released });
      return result.findings.some(({ kind }) => kind !== 'fault') ? printCheck(result) : undefined;
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      return error.message;
    }
  };
  const loaded = await loadApi(file).catch((error: unknown) => {
    const faulty = faultyApiIn(error);
    const complaint = faulty && complaintOf(faulty);
    throw complaint === undefined ? error : new ProjectError([complaint], { cause: error });
  });
  const complaint = complaintOf(loaded.api);
  if (complaint === undefined) return loaded;
  if (!onlyWarn) throw new ProjectError([`${complaint}\n\nThe api is not served until "keelson check" passes.`]);
  console.error(`${complaint}\n\nServing all the same, because of --watch.\n`);
  return loaded;
}

/** A second api beside the project's own, as for tests or administration, was never promised to that one's callers. */
function isSecondApi(file: string, api: object, released: string): boolean {
  const own = resolve(released, '..', '..', defaultApiFile);
  if (!typeScriptFile.test(file) || resolve(file) === own || !existsSync(own)) return false;
  const names = new Set(describeApi(api).messages.map(({ declaration }) => declaration.name));
  return !readReleased(released).some(({ messages }) => messages.some(({ name }) => names.has(name)));
}
