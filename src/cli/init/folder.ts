import { isUtf8 } from 'node:buffer';
import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ProjectError } from '../../shapes/project-error.js';
import { isFolder } from '../is-folder.js';

/** Files to add to a folder by their paths in it, and what to say of those that it has already. */
export interface Additions {
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  readonly notes: readonly string[];
}

/** The folder of a project that is about to be made, as it is now. It need not exist. */
export class Folder {
  constructor(readonly path: string) {
    this.requireRoomFor('package.json');
  }

  /** A link that leads nowhere counts too, as writing to it would make a file somewhere else. */
  has(name: string): boolean {
    try {
      lstatSync(join(this.path, name));
      return true;
    } catch {
      return false;
    }
  }

  /** A file's text with its byte-order mark, or `undefined` if it cannot be read as Unicode. */
  read(name: string): string | undefined {
    try {
      const bytes = readFileSync(join(this.path, name));
      if (bytes[0] === 0xfe && bytes[1] === 0xff) return bytes.swap16().toString('utf16le');
      if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
      return isUtf8(bytes) ? bytes.toString() : undefined;
    } catch {
      return undefined;
    }
  }

  /** Throws if something else stands where one of the file's folders must be. */
  requireRoomFor(name: string): void {
    for (let part = dirname(join(this.path, name)); resolve(part) !== resolve(dirname(part)); part = dirname(part)) {
      if (isFolder(part) !== false) continue;
      throw new ProjectError([
        `${part} is a file, and the project needs a folder there.\n  Move it, or name another folder.`,
      ]);
    }
  }
}
