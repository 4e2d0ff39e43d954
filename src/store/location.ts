import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProjectError } from '../shapes/project-error.js';
import type { Dialect } from './engine.js';

export const inMemory = ':memory:';

/** Where a database is. */
export interface Location {
  readonly dialect: Dialect;
  /** What the driver opens: a path or a connection string. */
  readonly target: string;
  /** The same without credentials, for messages. */
  readonly label: string;
}

/** Reads a database URL. A faulty one is never repeated in the error, as it may hold a password. */
export function locate(url: string): Location {
  if (/^postgres(ql)?:\/\//i.test(url)) {
    return { dialect: 'postgres', target: url, label: url.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '') };
  }
  const path = sqlitePath(url);
  if (path !== undefined) return { dialect: 'sqlite', target: path, label: path };
  throw new ProjectError([
    'The database URL (DATABASE_URL, or the url of store()) names neither SQLite nor PostgreSQL.\n' +
      '  Write file:data/app.db, with no query, or postgres://user:password@host/database.',
  ]);
}

function sqlitePath(url: string): string | undefined {
  if (url === inMemory || url === `file:${inMemory}`) return inMemory;
  if (!/^file:[^?]+$/i.test(url)) return undefined;
  const path = url.slice('file:'.length);
  if (!path.startsWith('//')) return resolve(path);
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}
