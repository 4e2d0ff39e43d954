import type TypeScript from 'typescript';
import { ancestry, type AnyClass } from '../../shapes/class.js';
import type { LiveField } from '../frozen/freezer.js';
import { decoratorOf } from '../frozen/rule-code.js';
import { isWritable } from '../frozen/value-code.js';
import type { Handwork } from './scope.js';
import type { SourceFile } from './source-file.js';

/**
 * The source text of a field's conditions, transforms, custom validators and varying initialiser. `bring` imports a
 * name that this text uses from its file, and gives the name that it then has.
 */
export function copyHandwork(
  live: LiveField,
  homes: ReadonlyMap<AnyClass, SourceFile | undefined>,
  bring: (home: SourceFile, name: string) => string,
): Handwork | undefined {
  const { field, frozen } = live;
  const declarations = ancestry(field.declaredBy).flatMap((owner) => {
    const home = homes.get(owner);
    const members = home?.classNamed(owner.name)?.members.filter(home.ts.isPropertyDeclaration) ?? [];
    const member = members.find(({ name }) => 'text' in name && name.text === field.property);
    return home && member ? [{ home, member }] : [];
  });
  // What a subclass inherits of a field that it declares again cannot be told from the text.
  if (declarations.length !== 1 || declarations[0] === undefined) return undefined;
  const { home, member } = declarations[0];
  const decorators = (home.ts.getDecorators(member) ?? []).filter((one) => isHandwork(one, home, live));
  const initialiser = frozen.default !== undefined && !isWritable(frozen.default) ? member.initializer : undefined;
  const names = new Set(
    [...decorators, ...(initialiser ? [initialiser] : [])].flatMap((node) => outerNames(node, home)),
  );
  if (![...names].every((name) => isImportable(name, home))) return undefined;
  if (![...names].every((name) => bring(home, name) === name)) return undefined;
  return { decorators: decorators.map((one) => one.getText()), initialiser: initialiser?.getText() };
}

function isHandwork({ expression }: TypeScript.Decorator, home: SourceFile, { field, frozen }: LiveField): boolean {
  const callee = home.ts.isCallExpression(expression) ? expression.expression : expression;
  const { specifier = '', exported = '' } = home.imports.get(callee.getText()) ?? {};
  if (specifier === 'class-transformer') {
    return exported === 'Transform' || (field.toClass.length > 0 && expression.getText() === 'Expose()');
  }
  if (specifier !== 'class-validator') return !/^(keelson|@nestjs\/swagger)(\/|$)/.test(specifier);
  const unwritable = frozen.rules?.filter((rule) => rule.conditional ?? !isWritable(rule.args ?? [])) ?? [];
  return /^Validate(If|By)?$/.test(exported) || unwritable.some((rule) => decoratorOf(rule) === exported);
}

/** The file's top-level names that a piece of it uses. */
function outerNames(root: TypeScript.Node, home: SourceFile): string[] {
  const { ts } = home;
  return home
    .all(ts.isIdentifier, root)
    .filter((node) => ts.isShorthandPropertyAssignment(node.parent) || Reflect.get(node.parent, 'name') !== node)
    .map(({ text }) => text)
    .filter((name) => home.imports.has(name) || home.declarations.has(name));
}

function isImportable(name: string, { ts, imports, exports, declarations }: SourceFile): boolean {
  const [imported, declared] = [imports.get(name), declarations.get(name)];
  if (imported !== undefined) return !imported.isType && imported.exported !== '*';
  return (
    exports.has(name) &&
    declared !== undefined &&
    !ts.isInterfaceDeclaration(declared) &&
    !ts.isTypeAliasDeclaration(declared)
  );
}
