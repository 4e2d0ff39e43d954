import Module, { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { Compiler } from './compiler.js';
import { sourceFor, typeScriptFile } from './source-for.js';

type Resolve = (request: string, parent: Module | undefined, ...rest: unknown[]) => string;

/** Lets `require` load TypeScript. Node 20 has no public hooks for that; these are the ones that all loaders use. */
export function hookRequire(entry: string): void {
  const { extensions } = createRequire(entry);
  let compiler: Compiler | undefined;
  extensions['.ts'] = extensions['.cts'] = (module, file): void => {
    compiler ??= new Compiler(entry);
    (module as Module & { _compile(code: string, file: string): void })._compile(compiler.compile(file), file);
  };

  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolveFilename = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (request, parent, ...rest): string => {
    const from = parent?.filename ?? '';
    const isOwn = typeScriptFile.test(from) && /^\.\.?(\/|$)/.test(request);
    const source = isOwn ? sourceFor(resolve(dirname(from), request)) : undefined;
    return resolveFilename(source ?? request, parent, ...rest);
  };
}
