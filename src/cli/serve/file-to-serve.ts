import { join, resolve } from 'node:path';
import { findRegister } from '../loader/find-register.js';
import { isFile, typeScriptFile } from '../loader/source-for.js';

/**
 * The api's file or, where nothing can compile it, its build. Hosting platforms build a project, remove its
 * development dependencies, and run `npm start`.
 */
export function fileToServe(file: string): string {
  const built = join('dist', file.replace(/ts$/, 'js'));
  if (!typeScriptFile.test(file) || !isFile(built) || findRegister(resolve(file)) !== undefined) return file;
  console.error(`Serving the build, ${built}, as SWC is not installed to compile ${file}.`);
  return built;
}
