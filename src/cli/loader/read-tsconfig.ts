import { dirname, relative, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { ProjectError } from '../../shapes/project-error.js';
import { isValues } from '../../shapes/values.js';
import { readSource } from './read-source.js';

/** Those of a tsconfig's options that change what code means. */
export interface Meaning {
  readonly esModuleInterop: boolean;
  readonly useDefineForClassFields: boolean;
  readonly baseUrl?: string;
  readonly paths?: Record<string, string[]>;
}

/** The one fault of a tsconfig's content that matters here: what it extends cannot be read. */
const unreadableBase = new Set([5083, 6053, 18000]);

/** TypeScript takes longer to load than most projects, so it is only asked about a tsconfig that needs it. */
export function readTsconfig(file: string | undefined, loadTypeScript: () => typeof TypeScript): Meaning {
  if (file === undefined) return { esModuleInterop: true, useDefineForClassFields: false };
  return readPlain(file) ?? readAny(file, loadTypeScript());
}

/** Plain JSON that extends nothing and maps no paths. */
function readPlain(file: string): Meaning | undefined {
  let config: unknown;
  try {
    config = JSON.parse(readSource(file));
  } catch {
    return undefined;
  }
  const options = isValues(config) && !('extends' in config) ? config.compilerOptions : undefined;
  if (!isValues(options) || 'paths' in options || 'baseUrl' in options) return undefined;
  const isRecent = typeof options.target === 'string' && /^es(next|202[2-9]|20[3-9]\d)$/i.test(options.target);
  const { useDefineForClassFields: defines } = options;
  return {
    esModuleInterop: options.esModuleInterop !== false,
    useDefineForClassFields: typeof defines === 'boolean' ? defines : isRecent,
  };
}

function readAny(file: string, ts: typeof TypeScript): Meaning {
  const read = ts.readConfigFile(file, (path) => ts.sys.readFile(path));
  // Listing the project's files would take time, and only the options are wanted.
  const host = { ...ts.sys, readDirectory: () => [] };
  const { options, errors } = ts.parseJsonConfigFileContent(read.config, host, dirname(file), undefined, file);
  const fault = read.error ?? errors.find(({ code }) => unreadableBase.has(code));
  if (fault !== undefined) {
    const line = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0).line;
    const place = `${relative('.', file)}${line === undefined ? '' : `:${line + 1}`}`;
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, '\n');
    throw new ProjectError([`${place}: ${cause}\n  Correct the file, or install what it extends.`]);
  }
  const { ES2022, ES5 } = ts.ScriptTarget;
  const baseUrl = options.baseUrl ?? (typeof options.pathsBasePath === 'string' ? options.pathsBasePath : undefined);
  const paths = Object.entries(options.paths ?? {}).map(
    ([alias, targets]) => [alias, targets.map((target) => resolve(baseUrl ?? '.', target))] as const,
  );
  return {
    esModuleInterop: options.esModuleInterop ?? true,
    useDefineForClassFields: options.useDefineForClassFields ?? (options.target ?? ES5) >= ES2022,
    baseUrl: baseUrl && resolve(baseUrl),
    paths: Object.fromEntries(paths),
  };
}
