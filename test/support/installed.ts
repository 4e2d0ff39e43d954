import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

/** The path of a program on PATH or in one of `folders`. */
export function findProgram(name: string, folders: readonly string[] = []): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), ...folders]
    .map((folder) => join(folder, name))
    .find(existsSync);
}

export type Describe = (title: string, body: () => void) => void;

/** A `describe` for tests that need a program. Without it they are skipped and say so, or fail if KEELSON_NO_SKIP=1. */
export function describeIfInstalled(program: string, isInstalled: boolean): Describe {
  if (isInstalled) return (title, body) => void describe(title, body);
  return (title) =>
    it(title, ({ skip }) => {
      const reason = `${program} is not installed`;
      if (process.env.KEELSON_NO_SKIP === '1') throw new Error(`${reason}, and KEELSON_NO_SKIP=1 allows no skip.`);
      process.stderr.write(`Skipped "${title}": ${reason}.\n`);
      skip(reason);
    });
}
