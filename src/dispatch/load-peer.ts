import { ProjectError } from '../shapes/project-error.js';

/**
 * Loads an optional peer dependency, or says what to install: `await loadPeer('pg', 'PostgreSQL', () => import('pg'))`.
 * The import is the caller's own, so that its type is known and bundlers see it.
 */
export async function loadPeer<T>(name: string, feature: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    if (!isMissing(name, error)) throw error;
    const fault = `${feature} needs the package "${name}", which is not installed.\n  Run: npm install ${name}`;
    throw new ProjectError([fault], { cause: error });
  }
}

/** A package that is there but lacks a dependency of its own fails with the same codes, so the name is checked too. */
function isMissing(name: string, error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const [, specifier] = /cannot find (?:package|module) ['"]([^'"]+)['"]/i.exec(error.message) ?? [];
  return specifier === name || specifier?.startsWith(`${name}/`) === true;
}
