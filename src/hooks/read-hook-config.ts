import { readFile } from 'node:fs/promises';
import { ProjectError } from '../shapes/project-error.js';

/** One hook that a config file asks for. */
export interface HookEntry {
  /** The file and the entry, to start a fault with. */
  readonly place: string;
  readonly name: string;
  readonly module: string;
}

type Report = (path: string, cause: string) => void;

/** The hooks of one repository in a config file; none if it is disabled. The whole file must be well formed. */
export async function readHookConfig(file: string, wanted: string): Promise<HookEntry[]> {
  const faults: string[] = [];
  const report: Report = (path, cause) => faults.push(`${file}, ${path}:\n  ${cause}`);
  const repositories = new Map<string, HookEntry[]>();
  for (const { name, path, value } of listRepositories(await readJson(file), report)) {
    if (repositories.has(name)) report(path, `There is another repository named ${JSON.stringify(name)}. Rename one.`);
    repositories.set(name, readRepository(value, path, file, report));
  }
  if (faults.length > 0) throw new ProjectError(faults);

  const entries = repositories.get(wanted);
  if (entries) return entries;
  const known = [...repositories.keys()].map((name) => JSON.stringify(name)).join(', ') || 'none';
  throw new ProjectError([
    `${file}:\n  There is no repository named ${JSON.stringify(wanted)}; the file has ${known}. Add it, or name another in load(file, name).`,
  ]);
}

async function readJson(file: string): Promise<unknown> {
  const refusal = (what: string, cause: unknown): ProjectError =>
    new ProjectError([`${file}:\n  ${what} ${cause instanceof Error ? cause.message : String(cause)}`], { cause });
  let text: string;
  try {
    const bytes = await readFile(file);
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    if (cause instanceof TypeError) throw refusal('The hook config is not Unicode text. Save it as UTF-8.', cause);
    throw refusal('The hook config could not be read. Check the path.', cause);
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = /position (\d+)/.exec(String(cause))?.[1];
    const line = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw refusal(`The hook config is not valid JSON${line}.`, cause);
  }
}

// Windows PowerShell saves UTF-16. The decoder drops the byte-order mark.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function listRepositories(config: unknown, report: Report): { name: string; path: string; value: unknown }[] {
  const repositories = isRecord(config) ? config.repositories : undefined;
  if (isRecord(config) && repositories !== undefined) checkMembers(config, ['repositories'], 'top level', report);
  if (isRecord(repositories)) {
    return Object.entries(repositories).map(([name, value]) => ({ name, path: `repositories.${name}`, value }));
  }
  if (!Array.isArray(repositories)) {
    report('top level', 'Expected { "repositories": { "default": { "enabled": true, "hooks": [...] } } }.');
    return [];
  }
  return repositories.flatMap((entry: unknown, index) => {
    const path = `repositories[${index}]`;
    const { name, ...value } = isRecord(entry) ? entry : {};
    if (isText(name)) return [{ name, path, value }];
    report(path, 'A repository in a list must be an object with a "name".');
    return [];
  });
}

function readRepository(repository: unknown, path: string, file: string, report: Report): HookEntry[] {
  if (!isRecord(repository)) {
    report(path, 'Expected { "enabled": true, "hooks": [...] }.');
    return [];
  }
  checkMembers(repository, ['enabled', 'hooks'], path, report);
  const { enabled = true, hooks = enabled === false ? [] : undefined } = repository;
  if (typeof enabled !== 'boolean') report(`${path}.enabled`, 'Write true or false, without quotes.');
  if (!Array.isArray(hooks)) {
    report(`${path}.hooks`, 'Expected a list of { "name", "module" }.');
    return [];
  }
  const entries = hooks.flatMap((hook: unknown, index) => {
    const { name, module } = isRecord(hook) ? hook : {};
    const at = `${path}.hooks[${index}]${isText(name) ? ` (${JSON.stringify(name)})` : ''}`;
    if (isRecord(hook)) checkMembers(hook, ['name', 'module'], at, report);
    if (!isText(name)) report(at, 'It needs a "name": that of the hook, or of its class.');
    if (!isText(module)) report(at, 'It needs a "module": a path from this file, such as "./audit.js".');
    return isText(name) && isText(module) ? [{ place: `${file}, ${at}`, name, module }] : [];
  });
  return enabled === false ? [] : entries;
}

// A misspelt "enabled" must not leave a repository on.
function checkMembers(value: object, known: readonly string[], path: string, report: Report): void {
  for (const member of Object.keys(value)) {
    if (known.includes(member) || member.startsWith('$')) continue;
    report(path, `${JSON.stringify(member)} means nothing here. Use ${known.map((name) => `"${name}"`).join(' or ')}.`);
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}
