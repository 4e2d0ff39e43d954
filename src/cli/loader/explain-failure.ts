import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProjectError } from '../../shapes/project-error.js';

const ownFolder = fileURLToPath(new URL('../../', import.meta.url));

/** The usual mistakes, by what Node says of them. */
const remedies: readonly (readonly [RegExp, (name: string) => string])[] = [
  [
    /^Cannot access '(.+)' before initialization/,
    (name) =>
      `${name} is used before it exists: there is a circular import, or it is declared further down. If a DTO's field ` +
      `has this type, write it as Readonly<${name}> and keep @Type(() => ${name}), so that nothing reads the class ` +
      'while it loads. Otherwise move what both files need into a third.',
  ],
  [
    /^Class extends value undefined/,
    () => 'The base class is not there yet, most likely through a circular import. Move it into a file of its own.',
  ],
  [
    /does not provide an export named '(.+)'|^Named export '(.+?)' not found/,
    (name) =>
      `Check the spelling. If ${name} is an interface or a type, import or export it with "import type" or "export type".`,
  ],
  [
    /^Cannot find (?:package|module) '((?:@[^/']+\/)?[\w-][\w.-]*)(?:\/[^']*)?'/,
    (name) => `Run "npm install", or "npm install ${name}" if package.json does not list it.`,
  ],
  [/^Cannot find module/, () => 'Correct the path in that import, or create the file.'],
  [
    /^await is only valid|top-level await|Cannot use 'import\.meta'/,
    () => 'This needs an ES module. Add "type": "module" to package.json.',
  ],
  [/is not defined in ES module scope/, () => 'Use "import" and "import.meta.url" in an ES module.'],
];

/** Whatever went wrong while a project's file loaded, as its place, cause and remedy. */
export function explainFailure(error: unknown, file: string): ProjectError {
  if (!(error instanceof Error)) return new ProjectError([`${relative('.', file)} threw ${String(error)}.`]);
  // By its members, as it may come from the hooks' thread or from the project's own copy of Keelson.
  if ('faults' in error && Array.isArray(error.faults))
    return new ProjectError(error.faults.map(String), { cause: error });

  const [message = '', importer] = error.message.split(/\nRequire stack:\n- /);
  const place = placeOf(framesOf(error)) ?? relative('.', importer?.split('\n')[0] ?? file);
  const kind = error.name === 'Error' ? '' : `${error.name}: `;
  const lines = [`${place}: ${kind}${message.replaceAll(process.cwd() + sep, '').trim()}`];
  for (const [pattern, remedy] of remedies) {
    const found = pattern.exec(message);
    if (found === null) continue;
    lines.push(`  ${remedy(found[1] ?? found[2] ?? '')}`);
    break;
  }
  return new ProjectError([lines.join('\n')], { cause: error });
}

/** Compiled to CommonJS, an export is a getter. If it is read too early, the line to change is the one that read it. */
function framesOf({ stack = '', message }: Error): string[] {
  const lines = stack.replace(message, '').split('\n');
  const second = lines.findIndex((line) => /^\s+at /.test(line)) + 1;
  const isGetter = message.endsWith('before initialization') && placeOf(lines.slice(second, second + 1)) !== undefined;
  return isGetter ? lines.slice(second) : lines;
}

/** The first file and line of a stack that is the author's own. */
function placeOf(stack: readonly string[]): string | undefined {
  for (const line of stack) {
    const [, source, number] = /(?:^|\(|at (?:async )?)((?:file:\/\/|\/|\w:\\).*?):(\d+)(?::\d+\)?)?$/.exec(line) ?? [];
    const path = source?.startsWith('file:') ? fileURLToPath(source) : source;
    if (path === undefined || path.startsWith(ownFolder) || path.includes(`${sep}node_modules${sep}`)) continue;
    return `${relative('.', path)}:${number}`;
  }
  return undefined;
}
