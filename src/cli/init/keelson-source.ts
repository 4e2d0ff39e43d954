import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Folder, type Additions } from './folder.js';
import { Manifest } from './manifest.js';
import { packInstalled } from './pack-installed.js';

const ownFolder = resolve(fileURLToPath(new URL('../../../', import.meta.url)));

/** A path, or a protocol that means something in one project only. */
const local = /^(file:|link:|workspace:|portal:|catalog:|[./]|~\/|\w:[\\/])|^[^:]*\.(tgz|tar|tar\.gz)$/;
const withCredentials = /https?:\/\/[^/]*@/;

/** What the project's `keelson` dependency is to be, so that it installs on any machine. */
export function keelsonSource(manifest: Manifest, folder: Folder): Additions & { readonly spec: string } {
  const listed = manifest.dependency('keelson')?.spec;
  if (listed !== undefined) return { spec: listed, ...(isLink(listed, folder) ? copyLinks(folder) : nothing) };
  const origin = ownOrigin();
  if (origin !== undefined) return { spec: origin, ...nothing };
  const { name, bytes } = packInstalled(ownFolder);
  return {
    spec: `file:vendor/${name}`,
    files: { [`vendor/${name}`]: bytes },
    notes: [`The project installs Keelson from vendor/${name}, a copy of the one that you ran. Commit it too.`],
  };
}

const nothing: Additions = { files: {}, notes: [] };

/** The URL or range by which this Keelson was installed. npx keeps a package.json for what it fetches, too. */
function ownOrigin(): string | undefined {
  const modules = dirname(ownFolder);
  if (basename(modules) !== 'node_modules') return undefined;
  const spec = new Manifest(new Folder(dirname(modules))).dependency('keelson')?.spec;
  return spec === undefined || local.test(spec) || withCredentials.test(spec) ? undefined : spec;
}

function isLink(spec: string, { path }: Folder): boolean {
  return local.test(spec) && existsSync(join(resolve(path, spec.replace(/^file:/, '')), 'package.json'));
}

/** Through a link, Keelson would read the class-transformer of its own checkout instead of the project's. */
function copyLinks(folder: Folder): Additions {
  const setting = 'install-links=true';
  const reason = "so that npm copies Keelson's folder and the two share one class-transformer";
  const isLacking = folder.read('.npmrc')?.includes('install-links') === false;
  return {
    files: { '.npmrc': `# Set ${reason}.\n${setting}\n` },
    notes: isLacking ? [`Add ${setting} to .npmrc, ${reason}.`] : [],
  };
}
