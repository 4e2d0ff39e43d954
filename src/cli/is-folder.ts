import { statSync } from 'node:fs';

/** `undefined` if there is nothing at the path. */
export function isFolder(path: string): boolean | undefined {
  try {
    return statSync(path).isDirectory();
  } catch {
    return undefined;
  }
}
