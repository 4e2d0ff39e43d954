import 'reflect-metadata';
import { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { explainFailure } from './explain-failure.js';
import { hookRequire } from './hook-require.js';
import { formatOf, typeScriptFile } from './source-for.js';

// Node's hooks belong to the process and cannot be taken back, so they are added once.
let hooked = false;

/** The exports of a project's TypeScript or JavaScript file, ESM or CommonJS. Throws a `ProjectError`. */
export async function importProjectFile(file: string): Promise<Record<string, unknown>> {
  try {
    const isTypeScript = typeScriptFile.test(file);
    if (isTypeScript && !hooked) {
      hooked = true;
      process.setSourceMapsEnabled(true);
      register('./import-hooks.js', import.meta.url, { data: file });
      hookRequire(file);
    }
    const isRequired = isTypeScript && formatOf(file) === 'commonjs';
    const loaded: unknown = isRequired
      ? { default: createRequire(file)(file) as unknown }
      : await import(pathToFileURL(file).href);
    return unwrap(loaded);
  } catch (error) {
    throw explainFailure(error, file);
  }
}

/** CommonJS that was compiled from ESM has all its exports, `default` too, inside the default one. */
function unwrap(loaded: unknown): Record<string, unknown> {
  // A module is an object, and any object can be read by key.
  const exported = loaded as Record<string, unknown>;
  const inner = exported.default;
  return typeof inner === 'object' && inner !== null && '__esModule' in inner ? inner : exported;
}
