import type TypeScript from 'typescript';

export type Compiler = typeof TypeScript;

/** A name that a file gets from another. `exported` is `default` or `*` for those kinds of import. */
export interface Imported {
  readonly specifier: string;
  readonly exported: string;
  readonly isType: boolean;
}

/** What one of the project's TypeScript files declares, imports and exports at its top level. */
export class SourceFile {
  readonly tree: TypeScript.SourceFile;
  /** By local name. */
  readonly imports = new Map<string, Imported>();
  readonly declarations = new Map<string, TypeScript.Statement>();
  /** The name that others import, by local name. */
  readonly exports = new Map<string, string>();

  /** `text` has no byte-order mark. */
  constructor(
    readonly ts: Compiler,
    readonly path: string,
    readonly text: string,
  ) {
    this.tree = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    for (const statement of this.tree.statements) {
      if (ts.isImportDeclaration(statement)) this.#readImport(statement);
      else this.#readDeclaration(statement);
    }
  }

  classNamed(name: string): TypeScript.ClassDeclaration | undefined {
    return this.tree.statements.filter(this.ts.isClassDeclaration).find((one) => one.name?.text === name);
  }

  /** Every node of a kind, outermost first. */
  all<Node extends TypeScript.Node>(
    is: (node: TypeScript.Node) => node is Node,
    root: TypeScript.Node = this.tree,
  ): Node[] {
    const found: Node[] = [];
    const visit = (node: TypeScript.Node): void => {
      if (is(node)) found.push(node);
      node.forEachChild(visit);
    };
    visit(root);
    return found;
  }

  #readImport({ importClause: clause, moduleSpecifier }: TypeScript.ImportDeclaration): void {
    if (clause === undefined || !this.ts.isStringLiteral(moduleSpecifier)) return;
    const add = (local: string, exported: string, isType = false): void =>
      void this.imports.set(local, { specifier: moduleSpecifier.text, exported, isType: isType || clause.isTypeOnly });
    const { name, namedBindings: named } = clause;
    if (name !== undefined) add(name.text, 'default');
    if (named === undefined) return;
    if (this.ts.isNamespaceImport(named)) return add(named.name.text, '*');
    for (const one of named.elements) add(one.name.text, (one.propertyName ?? one.name).text, one.isTypeOnly);
  }

  #readDeclaration(statement: TypeScript.Statement): void {
    const { ts } = this;
    if (ts.isExportAssignment(statement) && ts.isIdentifier(statement.expression)) {
      this.exports.set(statement.expression.text, 'default');
    } else if (ts.isExportDeclaration(statement) && !statement.moduleSpecifier && !statement.isTypeOnly) {
      for (const one of this.all(ts.isExportSpecifier, statement)) {
        if (!one.isTypeOnly) this.exports.set((one.propertyName ?? one.name).text, one.name.text);
      }
    }
    const modifiers = ts.canHaveModifiers(statement) ? (ts.getModifiers(statement) ?? []).map(({ kind }) => kind) : [];
    const named: readonly TypeScript.Node[] = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement];
    for (const node of named) {
      const name: unknown = Reflect.get(node, 'name');
      if (typeof name !== 'object' || name === null || !('text' in name) || typeof name.text !== 'string') continue;
      this.declarations.set(name.text, statement);
      if (!modifiers.includes(ts.SyntaxKind.ExportKeyword)) continue;
      this.exports.set(name.text, modifiers.includes(ts.SyntaxKind.DefaultKeyword) ? 'default' : name.text);
    }
  }
}
