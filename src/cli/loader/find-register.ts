import { createRequire } from 'node:module';

/** The file of SWC's TypeScript compiler: the project's own copy, or else the one beside Keelson. */
export function findRegister(entry: string): string | undefined {
  for (const from of [entry, import.meta.url]) {
    try {
      return createRequire(from).resolve('@swc-node/register/register');
    } catch {
      continue;
    }
  }
  return undefined;
}
