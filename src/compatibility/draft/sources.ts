import { dirname, relative, resolve } from 'node:path';
import type TypeScript from 'typescript';
import type { AnyClass } from '../../shapes/class.js';
import { ProjectError } from '../../shapes/project-error.js';
import { SourceFile, type Compiler } from './source-file.js';

/** Gives the exports of one of the project's files, which the api has loaded already. */
export type LoadFile = (path: string) => Promise<Record<string, unknown>>;

/** The TypeScript files that an api is made of, found by following its imports. */
export class Sources {
  readonly files = new Map<string, SourceFile>();
  readonly #options: TypeScript.CompilerOptions;

  constructor(
    readonly ts: Compiler,
    readonly apiFile: string,
  ) {
    this.#options = {
      ...projectOptions(ts, apiFile),
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      module: ts.ModuleKind.ESNext,
    };
    const paths = new Set([apiFile]);
    for (const path of paths) {
      const file = this.read(path);
      this.files.set(path, file);
      for (const { fileName } of ts.preProcessFile(file.text).importedFiles)
        paths.add(this.resolve(fileName, path) ?? path);
    }
  }

  read(path: string): SourceFile {
    const text = this.files.get(path)?.text ?? this.ts.sys.readFile(path);
    if (text === undefined) throw new ProjectError([`${relative('.', path)} is missing or cannot be read.`]);
    return this.files.get(path) ?? new SourceFile(this.ts, path, text);
  }

  /** The project's own file that an import means; `undefined` for a package. */
  resolve(specifier: string, from: string): string | undefined {
    const found = this.ts.resolveModuleName(specifier, from, this.#options, this.ts.sys).resolvedModule;
    const isOwn = found && !found.isExternalLibraryImport && /(?<!\.d)\.[cm]?ts$/.test(found.resolvedFileName);
    return isOwn && !/^keelson(\/|$)/.test(specifier) ? resolve(found.resolvedFileName) : undefined;
  }

  declaring(name: string): SourceFile[] {
    return [...this.files.values()].filter((file) => file.classNamed(name));
  }

  /** The package from which the project imports a name. */
  packageOf(name: string): string | undefined {
    for (const { imports, path } of this.files.values()) {
      const found = imports.get(name);
      if (found?.exported === name && this.resolve(found.specifier, path) === undefined) return found.specifier;
    }
    return undefined;
  }

  /** The file that declares this very class, which several may seem to by its name. */
  async homeOf(model: AnyClass, load: LoadFile): Promise<SourceFile | undefined> {
    const candidates = this.declaring(model.name);
    if (candidates.length < 2) return candidates[0];
    for (const file of candidates) {
      const exported = file.exports.get(model.name);
      if (exported !== undefined && (await load(file.path))[exported] === model) return file;
    }
    const hidden = candidates.filter((file) => !file.exports.has(model.name));
    return hidden.length === 1 ? hidden[0] : undefined;
  }
}

/** For its `paths`. The loader has already refused a tsconfig that cannot be read. */
function projectOptions(ts: Compiler, apiFile: string): TypeScript.CompilerOptions {
  const file = ts.findConfigFile(dirname(apiFile), (path) => ts.sys.fileExists(path));
  if (file === undefined) return {};
  const config: unknown = ts.readConfigFile(file, (path) => ts.sys.readFile(path)).config;
  return ts.parseJsonConfigFileContent(config, { ...ts.sys, readDirectory: () => [] }, dirname(file)).options;
}
