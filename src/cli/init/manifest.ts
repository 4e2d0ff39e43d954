import { basename, join, resolve } from 'node:path';
import { ProjectError } from '../../shapes/project-error.js';
import { isValues } from '../../shapes/values.js';
import type { Folder } from './folder.js';

const dependencySections = ['dependencies', 'optionalDependencies', 'devDependencies'] as const;

export type Section = 'scripts' | (typeof dependencySections)[number];

/** A folder's package.json, or a new one. It is printed in the layout in which it was found. */
export class Manifest {
  readonly existed: boolean;
  changed = false;
  private readonly text: string;
  private readonly content: Record<string, unknown>;

  constructor(folder: Folder) {
    this.existed = folder.has('package.json');
    const text = folder.read('package.json');
    this.text = text ?? '';
    this.content = this.existed
      ? parse(text, join(folder.path, 'package.json'))
      : { name: packageName(folder.path), private: true, type: 'module' };
  }

  get(section: Section, name: string): string | undefined {
    const entries = this.content[section];
    const value = isValues(entries) ? entries[name] : undefined;
    return typeof value === 'string' ? value : undefined;
  }

  /** Where a package is listed, and as what. */
  dependency(name: string): { section: Section; spec: string } | undefined {
    for (const section of dependencySections) {
      const spec = this.get(section, name);
      if (spec !== undefined) return { section, spec };
    }
    return undefined;
  }

  set(section: Section, name: string, value: string): void {
    const before = this.content[section];
    const entries = Object.entries({ ...(isValues(before) && before), [name]: value });
    // npm keeps packages in this order, so its next install has nothing to move.
    if (section !== 'scripts') entries.sort(([one], [other]) => one.localeCompare(other, 'en'));
    this.content[section] = Object.fromEntries(entries);
    this.changed = true;
  }

  print(): string {
    const [, indent = '  '] = /^([ \t]+)"/m.exec(this.text) ?? [];
    const printed = `${JSON.stringify(this.content, null, indent)}\n`;
    return this.text.includes('\r\n') ? printed.replaceAll('\n', '\r\n') : printed;
  }
}

function parse(text: string | undefined, file: string): Record<string, unknown> {
  const refusal = (cause: string): Error =>
    new ProjectError([`${file} ${cause}.\n  Correct it and run "keelson init" again. Nothing was written.`]);
  if (text === undefined) throw refusal('cannot be read, or is not saved as UTF-8');
  let content: unknown;
  try {
    content = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw refusal(`cannot be read as JSON (${error instanceof Error ? error.message : String(error)})`);
  }
  if (!isValues(content)) throw refusal('holds no JSON object');
  for (const section of ['scripts', ...dependencySections]) {
    if (section in content && !isValues(content[section])) throw refusal(`has "${section}" that are no object`);
  }
  return content;
}

/** The folder's name in the characters that npm allows. A package called keelson could not depend on Keelson. */
function packageName(path: string): string {
  const words = basename(resolve(path)).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const name = words.match(/[a-z\d]+/g)?.join('-') ?? 'api';
  return name === 'keelson' ? 'keelson-api' : name;
}
