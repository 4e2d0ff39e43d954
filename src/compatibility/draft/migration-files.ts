import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type TypeScript from 'typescript';
import { ancestry, type AnyClass } from '../../shapes/class.js';
import { ProjectError } from '../../shapes/project-error.js';
import { quote } from '../frozen/value-code.js';
import type { DraftedChange } from './arrange.js';
import { FileScope } from './file-scope.js';
import { width } from './layout.js';
import { showing } from './scope.js';
import { SourceFile } from './source-file.js';
import type { LoadFile, Sources } from './sources.js';
import { spliced, spliceItems, type Splice } from './splice.js';
import { writeChanges } from './write-changes.js';

export interface Target {
  readonly folder: string;
  readonly version: string;
  /** The release date for a version that is not listed yet; `undefined` for one that is. */
  readonly released: string | undefined;
}

/** The new text of each file that a draft touches, the migration first. Nothing is written. */
export async function migrationFiles(
  changes: readonly DraftedChange[],
  target: Target,
  sources: Sources,
  load: LoadFile,
): Promise<Map<string, string>> {
  const index = sources.read(join(target.folder, 'index.ts'));
  const migration = migrationOf(target, sources);
  const homes = new Map<AnyClass, SourceFile | undefined>();
  for (const model of classesIn(changes)) homes.set(model, await sources.homeOf(model, load));
  const scope = new FileScope(migration, sources, homes, extensionIn([index, ...sources.files.values()]));

  const written = writeChanges(changes, scope);
  const [first = [], last = []] = [true, false].map((place) =>
    written.changes.filter((_, at) => changes[at]?.goesFirst === place),
  );
  const splices = changeSplices(migration, target.version, written.classes, first, last);
  const files = new Map([[migration.path, spliced(migration, [...scope.importSplices(), ...splices])]]);
  if (target.released !== undefined) files.set(index.path, listed(index, migration, target.version, sources));
  for (const [home, names] of scope.hidden)
    files.set(
      home.path,
      spliced(
        home,
        [...names].flatMap((name) => exporting(home, name)),
      ),
    );
  return files;
}

function migrationOf({ folder, version, released }: Target, sources: Sources): SourceFile {
  const path = join(folder, `${version}.ts`);
  if (released === undefined) {
    return [...sources.files.values()].find((file) => versionCall(file, version)) ?? sources.read(path);
  }
  if (existsSync(path)) {
    throw new ProjectError([
      `${relative('.', path)} exists, but the api does not list ${version}.\n  List it in the index, or delete it.`,
    ]);
  }
  const text = `import { version } from 'keelson/contracts';\n\nexport default version(${quote(version)}, { released: ${quote(released)} }, []);\n`;
  return new SourceFile(sources.ts, path, text);
}

/** The classes that writing these changes may ask about. */
function classesIn(changes: readonly DraftedChange[]): Set<AnyClass> {
  const classes = new Set<AnyClass>();
  writeChanges(changes, {
    ...showing,
    classOf: (model) => classes.add(model) && model.name,
    handworkOf: ({ field }) => void ancestry(field.declaredBy).forEach((owner) => classes.add(owner)),
  });
  return classes;
}

function extensionIn(files: readonly SourceFile[]): string {
  const specifiers = files.flatMap(({ imports }) => [...imports.values()].map(({ specifier }) => specifier));
  const sample = specifiers.find((specifier) => specifier.startsWith('.'));
  return sample === undefined ? '.js' : (/\.[jt]s$/.exec(sample)?.[0] ?? '');
}

function versionCall(file: SourceFile, version: string): TypeScript.CallExpression | undefined {
  const { ts, imports, text } = file;
  return (text.includes(version) ? file.all(ts.isCallExpression) : []).find(({ expression, arguments: [name] }) => {
    const isNamed = name !== undefined && ts.isStringLiteralLike(name) && name.text === version;
    return isNamed && imports.get(expression.getText())?.exported === 'version';
  });
}

function changeSplices(
  file: SourceFile,
  version: string,
  classes: readonly string[],
  first: string[],
  last: string[],
): Splice[] {
  if (first.length + last.length === 0) return [];
  const call = versionCall(file, version);
  const [, options, list] = call?.arguments ?? [];
  const statement = file.tree.statements.find((one) => call && one.getEnd() >= call.getEnd());
  if (options === undefined || statement === undefined || (list && !file.ts.isArrayLiteralExpression(list))) {
    const form = `version(${quote(version)}, { released }, [...])`;
    throw new ProjectError([`${relative('.', file.path)} has no list of changes to add to.\n  Write it as ${form}.`]);
  }
  // After the comment that ends the line before, if there is one.
  const start =
    file.ts.getTrailingCommentRanges(file.text, statement.getFullStart())?.at(-1)?.end ?? statement.getFullStart();
  const declared = { start, text: classes.map((code) => `\n\n${code}`).join('') };
  if (list && file.ts.isArrayLiteralExpression(list)) return [declared, ...spliceItems(list, first, last)];
  return [
    declared,
    { start: options.getEnd(), text: `, [${[...first, ...last].map((item) => `\n  ${item},`).join('')}\n]` },
  ];
}

function listed(index: SourceFile, migration: SourceFile, version: string, sources: Sources): string {
  const { ts } = index;
  const lists = index.all(ts.isArrayLiteralExpression);
  const list = lists.find(({ elements }) => elements.some((one) => index.imports.has(one.getText()))) ?? lists[0];
  const lastImport = index.tree.statements.findLast(ts.isImportDeclaration);
  if (list === undefined || lastImport === undefined) {
    throw new ProjectError([
      `${relative('.', index.path)} has no list of versions to add to.\n  Write it as "export default [v1_0_0]".`,
    ]);
  }
  const name = `v${version.replace(/\W/g, '_')}`;
  const mark = lastImport.moduleSpecifier.getText().charAt(0);
  const specifier = `./${version}${extensionIn([index, migration, ...sources.files.values()])}`;
  const ending = lastImport.getText().endsWith(';') ? ';' : '';
  const start = ts.getTrailingCommentRanges(index.text, lastImport.getEnd())?.at(-1)?.end ?? lastImport.getEnd();
  const imported = { start, text: `\nimport ${name} from ${mark}${specifier}${mark}${ending}` };
  const tail = list.elements.at(-1);
  if (tail === undefined || list.getText().includes('\n'))
    return spliced(index, [imported, ...spliceItems(list, [], [name])]);
  if (list.parent.getText().length + name.length + 2 <= width)
    return spliced(index, [imported, { start: tail.getEnd(), text: `, ${name}` }]);
  const items = [...list.elements.map((one) => one.getText()), name].map((item) => `  ${item},\n`);
  return spliced(index, [imported, { start: list.getStart(), end: list.getEnd(), text: `[\n${items.join('')}]` }]);
}

/** `export` goes after a class's decorators. */
function exporting(home: SourceFile, name: string): Splice[] {
  const declaration = home.classNamed(name);
  const keyword = declaration?.getChildren().find(({ kind }) => kind === home.ts.SyntaxKind.ClassKeyword);
  const first = (declaration && home.ts.getModifiers(declaration)?.[0]) ?? keyword;
  return first === undefined ? [] : [{ start: first.getStart(), text: 'export ' }];
}
