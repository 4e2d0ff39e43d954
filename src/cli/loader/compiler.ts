import { createRequire } from 'node:module';
import { dirname, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type TypeScript from 'typescript';
import { ProjectError } from '../../shapes/project-error.js';
import { findRegister } from './find-register.js';
import { formatOf, nearest } from './source-for.js';

interface SwcRegister {
  compile(source: string, file: string, options: TypeScript.CompilerOptions): string;
}

/** The one fault of a tsconfig's content that matters here: what it extends cannot be read. */
const unreadableBase = new Set([5083, 6053, 18000]);

/** Compiles a project's TypeScript with SWC, which unlike other quick compilers writes decorator metadata. */
export class Compiler {
  private readonly swc: SwcRegister;
  private readonly ts: typeof TypeScript;
  private readonly options: TypeScript.CompilerOptions;

  constructor(entry: string) {
    const register = findRegister(entry);
    if (register === undefined) throw missingSwc(entry);
    const require = createRequire(register);
    try {
      // Both are what their packages' own types say.
      this.swc = require(register) as SwcRegister;
      this.ts = require('typescript') as typeof TypeScript;
    } catch (cause) {
      throw missingSwc(entry, cause);
    }
    const own = this.readOptions(nearest('tsconfig.json', entry));
    const { ES2022, ES5 } = this.ts.ScriptTarget;
    // Only what changes the code's meaning is taken from the project; the decorator flags are on whatever it says.
    this.options = {
      target: ES2022,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      sourceMap: true,
      esModuleInterop: own.esModuleInterop ?? true,
      useDefineForClassFields: own.useDefineForClassFields ?? (own.target ?? ES5) >= ES2022,
      paths: own.paths,
      baseUrl: own.baseUrl ?? (typeof own.pathsBasePath === 'string' ? own.pathsBasePath : undefined),
    };
  }

  compile(file: string): string {
    const { CommonJS, ESNext } = this.ts.ModuleKind;
    const module = formatOf(file) === 'module' ? ESNext : CommonJS;
    // TypeScript's own reader, as it knows every byte-order mark.
    const source = this.ts.sys.readFile(file);
    if (source === undefined) throw new ProjectError([`${relative('.', file)} cannot be read. Check its permissions.`]);
    try {
      return this.swc.compile(source, file, { ...this.options, module });
    } catch (error) {
      const report = stripVTControlCharacters(error instanceof Error ? error.message : String(error));
      const [excerpt = ''] = report.split(/\n\s*Caused by:/);
      throw new ProjectError([`${relative('.', file)} has a syntax error. Correct it here:\n${excerpt.trimEnd()}`]);
    }
  }

  private readOptions(file: string | undefined): TypeScript.CompilerOptions {
    if (file === undefined) return {};
    const { ts } = this;
    const read = ts.readConfigFile(file, (path) => ts.sys.readFile(path));
    // Listing the project's files would take time, and only the options are wanted.
    const host = { ...ts.sys, readDirectory: () => [] };
    const { options, errors } = ts.parseJsonConfigFileContent(read.config, host, dirname(file), undefined, file);
    const fault = read.error ?? errors.find(({ code }) => unreadableBase.has(code));
    if (fault === undefined) return options;
    const line = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0).line;
    const place = `${relative('.', file)}${line === undefined ? '' : `:${line + 1}`}`;
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, '\n');
    throw new ProjectError([`${place}: ${cause}\n  Correct the file, or install what it extends.`]);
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
