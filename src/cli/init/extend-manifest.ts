import semver from 'semver';
import type { Manifest } from './manifest.js';

const scripts = {
  start: 'keelson serve',
  dev: 'keelson serve --watch',
  test: 'vitest run',
  build: 'tsc -p tsconfig.build.json',
  'start:prod': 'keelson serve --api dist/service/api.js',
};

const dependencies = { 'class-transformer': '^0.5.1', 'class-validator': '^0.15.1', express: '^5.3.0' };

const devDependencies = {
  '@swc-node/register': '^1.12.1',
  '@swc/core': '^1.16.31',
  '@types/node': '^20.19.0',
  typescript: '~6.0.3',
  vitest: '^4.1.12',
};

/** What a tool that the project has already must be, and why. */
const needs = [
  ['typescript', '>=5.8 <7', 'as SWC needs its compiler API and the project its "nodenext" modules'],
  ['vitest', '>=4.1', 'as older ones compile with esbuild, which records no decorator metadata'],
] as const;

/** Adds the scripts and packages that a manifest lacks, and says where its own differ in a way that matters. */
export function extendManifest(manifest: Manifest, keelson: string): string[] {
  const notes: string[] = [];
  for (const [name, command] of Object.entries(scripts)) {
    const own = manifest.get('scripts', name);
    if (own === undefined || isPlaceholder(own)) manifest.set('scripts', name, command);
    else if (own !== command) notes.push(`Your "${name}" script was kept. This project's would be: ${command}`);
  }
  for (const [name, spec] of Object.entries({ ...dependencies, keelson })) {
    const section = manifest.dependency(name)?.section;
    if (section === undefined) manifest.set('dependencies', name, spec);
    if (section === 'devDependencies') notes.push(`Move ${name} to "dependencies": the server needs it in production.`);
  }
  for (const [name, spec] of Object.entries(devDependencies)) {
    if (manifest.dependency(name) === undefined) manifest.set('devDependencies', name, spec);
  }
  for (const [name, range, reason] of needs) {
    const spec = manifest.dependency(name)?.spec ?? '*';
    if (semver.validRange(spec) === null || semver.intersects(spec, range)) continue;
    const remedy = `npm install --save-dev ${name}@${devDependencies[name]}`;
    notes.push(`Your ${name} ${spec} was kept, but it must be ${range}, ${reason}. Run: ${remedy}`);
  }
  return notes;
}

/** The test script that `npm init` writes. */
function isPlaceholder(command: string): boolean {
  return command === 'echo "Error: no test specified" && exit 1';
}
