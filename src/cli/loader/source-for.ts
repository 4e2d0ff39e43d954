import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const typeScriptFile = /\.[cm]?ts$/;

/** The file that an import's path means to TypeScript: `./a.js`, `./a` and `./folder` may all name a `.ts` file. */
export function sourceFor(path: string): string | undefined {
  const swapped = path.replace(/\.([cm]?)js$/, '.$1ts');
  return [swapped, path, `${path}.ts`, `${path}.js`, join(path, 'index.ts'), join(path, 'index.js')].find(isFile);
}

/** Which kind of module a TypeScript file is, by the rule that Node has for its output. */
export function formatOf(file: string): 'module' | 'commonjs' {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.mts') ? 'module' : 'commonjs';
  const manifest = nearest('package.json', file);
  if (manifest === undefined) return 'commonjs';
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(manifest, 'utf8').replace(/^\ufeff/, ''));
  } catch (cause) {
    throw new Error(`${manifest} is not JSON: ${cause instanceof Error ? cause.message : ''}.`, { cause });
  }
  const isModule = typeof content === 'object' && content !== null && 'type' in content && content.type === 'module';
  return isModule ? 'module' : 'commonjs';
}

/** The file of this name in the folder of `file`, or in the closest one above it. */
export function nearest(name: string, file: string): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  return isFile(join(folder, name)) ? join(folder, name) : nearest(name, folder);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
