// Node's module hooks, which run on a thread of their own. Those of @swc-node/register take the decorator flags from
// the tsconfig alone, so only its compiler is used.
import { realpathSync } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Compiler } from './compiler.js';
import { formatOf, sourceFor, typeScriptFile } from './source-for.js';

let entry: string;
let compiler: Compiler | undefined;

export const initialize: InitializeHook<string> = (file) => {
  entry = file;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const { parentURL } = context;
  if (!isTypeScript(parentURL) || !/^\.\.?(\/|$)/.test(specifier)) return next(specifier, context);
  const source = sourceFor(fileURLToPath(new URL(specifier, parentURL)));
  return next(source === undefined ? specifier : pathToFileURL(realpathSync(source)).href, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!isTypeScript(url)) return next(url, context);
  const file = fileURLToPath(url);
  // Without a source, Node hands the file to `require`, which has a hook of its own.
  if (formatOf(file) === 'commonjs') return { format: 'commonjs', shortCircuit: true };
  compiler ??= new Compiler(entry);
  return { format: 'module', source: compiler.compile(file), shortCircuit: true };
};

function isTypeScript(url: string | undefined): url is string {
  return url !== undefined && url.startsWith('file:') && typeScriptFile.test(new URL(url).pathname);
}
