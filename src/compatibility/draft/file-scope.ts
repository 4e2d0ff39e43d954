import { dirname, relative, sep } from 'node:path';
import type { AnyClass } from '../../shapes/class.js';
import { entryOf } from '../../shapes/entry-of.js';
import { ProjectError } from '../../shapes/project-error.js';
import type { LiveField } from '../frozen/freezer.js';
import { quote } from '../frozen/value-code.js';
import { copyHandwork } from './copy-handwork.js';
import { layout } from './layout.js';
import type { Handwork, Scope } from './scope.js';
import type { SourceFile } from './source-file.js';
import type { Sources } from './sources.js';
import type { Splice } from './splice.js';

/** The names of one file that code is being added to, and the imports that this code needs. */
export class FileScope implements Scope {
  /** Classes that must be exported before they can be imported. */
  readonly hidden = new Map<SourceFile, Set<string>>();
  readonly #taken: Set<string>;
  /** Local names by exported name, by specifier. */
  readonly #wanted = new Map<string, Map<string, string>>();

  /** `extension` is what the project's relative imports end with. */
  constructor(
    private readonly file: SourceFile,
    private readonly sources: Sources,
    private readonly homes: ReadonlyMap<AnyClass, SourceFile | undefined>,
    private readonly extension: string,
  ) {
    this.#taken = new Set([...file.imports.keys(), ...file.declarations.keys()]);
  }

  fromPackage(specifier: string, name: string, wanted = name): string {
    const target = this.sources.resolve(specifier, this.file.path);
    for (const [local, known] of this.file.imports) {
      if (known.exported !== name || known.isType) continue;
      const isSameFile = target !== undefined && target === this.sources.resolve(known.specifier, this.file.path);
      const isKeelson = known.specifier === 'keelson' && specifier === 'keelson/contracts';
      if (known.specifier === specifier || isSameFile || isKeelson) return local;
    }
    return entryOf(
      entryOf(this.#wanted, specifier, () => new Map<string, string>()),
      name,
      () => this.declare(wanted),
    );
  }

  /** A name that another file of the project exports. */
  fromFile(path: string, name: string, wanted = name): string {
    const { extension } = this;
    const way = relative(dirname(this.file.path), path).split(sep).join('/');
    const specifier =
      extension === '.ts'
        ? way
        : way.replace(/\.([cm]?)ts$/, (_, kind: string) => (extension || kind ? `.${kind}js` : ''));
    return this.fromPackage(specifier.startsWith('../') ? specifier : `./${specifier}`, name, wanted);
  }

  classOf(model: AnyClass): string {
    const { name } = model;
    const home = this.homes.get(model);
    const isOnly = this.sources.declaring(name).length < 2;
    if (home?.path === this.file.path || (isOnly && this.file.imports.get(name)?.isType === false)) return name;
    const specifier = home === undefined ? this.sources.packageOf(name) : undefined;
    if (specifier !== undefined) return this.fromPackage(specifier, name);
    if (home === undefined || home.path === this.sources.apiFile) {
      const cause = home
        ? `it is declared in ${relative('.', home.path)}, which imports the migrations`
        : 'no file declares it at its top level';
      throw new ProjectError([
        `The migration must import ${name}, but ${cause}.\n  Export it from a file in contracts/.`,
      ]);
    }
    if (!home.exports.has(name)) entryOf(this.hidden, home, () => new Set<string>()).add(name);
    return this.fromFile(home.path, home.exports.get(name) ?? name, name);
  }

  declare(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(name); count++) name = `${wanted}${count}`;
    this.#taken.add(name);
    return name;
  }

  handworkOf(field: LiveField): Handwork | undefined {
    return copyHandwork(field, this.homes, (home, name) => {
      const { specifier, exported = home.exports.get(name) ?? name } = home.imports.get(name) ?? {};
      const path = specifier === undefined ? home.path : this.sources.resolve(specifier, home.path);
      if (path === this.file.path) return name;
      return path === undefined
        ? this.fromPackage(specifier ?? '', exported, name)
        : this.fromFile(path, exported, name);
    });
  }

  /** Joins each import to one of the same module, or puts it where it sorts: packages first. */
  importSplices(): Splice[] {
    const { ts, tree } = this.file;
    const existing = tree.statements.filter(ts.isImportDeclaration);
    const specifierOf = ({ moduleSpecifier }: (typeof existing)[number]): string =>
      moduleSpecifier.getText().slice(1, -1);
    const rank = (specifier: string): string => `${Number(specifier.startsWith('.'))}${specifier}`;
    const sorted = [...this.#wanted].sort(([one], [other]) => (rank(one) < rank(other) ? -1 : 1));
    return sorted
      .map(([specifier, names]) => {
        const items = [...names].map(([name, local]) => (name === local ? name : `${name} as ${local}`));
        const twin = existing.find(
          (one) => specifierOf(one) === specifier && !one.importClause?.isTypeOnly && !one.importClause?.name,
        );
        const named = twin?.importClause?.namedBindings;
        if (twin && named && ts.isNamedImports(named) && !/\/[/*]/.test(named.getText())) {
          const all = [...named.elements.map((one) => one.getText()), ...items];
          return { start: twin.getStart(), end: twin.getEnd(), text: importCode(all, specifier) };
        }
        const text = importCode(items, specifier);
        const next = existing.find((one) => one.importClause && rank(specifierOf(one)) > rank(specifier));
        return next
          ? { start: next.getStart(), text: `${text}\n` }
          : { start: existing.at(-1)?.getEnd() ?? 0, text: `\n${text}` };
      })
      .sort((one, other) => Number('end' in one) - Number('end' in other));
  }
}

function importCode(items: readonly string[], specifier: string): string {
  const [, only] = (items.length === 1 && /^default as (.*)/.exec(items.join())) || [];
  const from = ` from ${quote(specifier)};`;
  if (only !== undefined) return `import ${only}${from}`;
  return layout(
    { open: 'import {', items: items.toSorted((one, other) => one.localeCompare(other, 'en')), close: `}${from}` },
    '',
  );
}
