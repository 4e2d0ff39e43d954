import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type TypeScript from 'typescript';
import { ProjectError } from '../../shapes/project-error.js';
import { findRegister } from './find-register.js';
import { readSource } from './read-source.js';
import { readTsconfig, type Meaning } from './read-tsconfig.js';
import { formatOf, nearest } from './source-for.js';

interface Swc {
  transformSync(source: string, file: string, options: object): { code: string };
}

/** Only what changes the code's meaning is taken from the project; the decorator flags are on whatever it says. */
const fixed = {
  target: 'es2022',
  jsx: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  sourcemap: 'inline',
  dynamicImport: true,
  keepClassNames: true,
};

/** Compiles a project's TypeScript with SWC, which unlike other quick compilers writes decorator metadata. */
export class Compiler {
  private readonly swc: Swc;
  private readonly meaning: Meaning;

  constructor(entry: string) {
    const register = findRegister(entry);
    if (register === undefined) throw missingSwc(entry);
    const load = (name: string): unknown => {
      try {
        return createRequire(register)(name);
      } catch (cause) {
        throw missingSwc(entry, cause);
      }
    };
    // Both are what their packages' own types say. The register's own compiler would load all of TypeScript.
    this.swc = load('@swc-node/core') as Swc;
    this.meaning = readTsconfig(nearest('tsconfig.json', entry), () => load('typescript') as typeof TypeScript);
  }

  compile(file: string): string {
    const module = formatOf(file) === 'module' ? 'es6' : 'commonjs';
    const source = sourceOf(file);
    try {
      return this.swc.transformSync(source, file, { ...fixed, ...this.meaning, module }).code;
    } catch (error) {
      const report = stripVTControlCharacters(error instanceof Error ? error.message : String(error));
      const [excerpt = ''] = report.split(/\n\s*Caused by:/);
      throw new ProjectError([`${relative('.', file)} has a syntax error. Correct it here:\n${excerpt.trimEnd()}`]);
    }
  }
}

function sourceOf(file: string): string {
  try {
    return readSource(file);
  } catch (cause) {
    throw new ProjectError([`${relative('.', file)} cannot be read. Check its permissions.`], { cause });
  }
}

function missingSwc(entry: string, cause?: unknown): ProjectError {
  const state = cause instanceof Error ? `does not load (${cause.message.split('\n')[0]})` : 'is not installed';
  const fault =
    `${relative('.', entry)} is TypeScript, and SWC, which compiles it, ${state}.\n` +
    '  Run "npm install --save-dev @swc-node/register @swc/core typescript@6", ' +
    'or build the project and name its JavaScript with --api.';
  return new ProjectError([fault], { cause });
}
