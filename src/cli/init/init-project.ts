import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProjectError } from '../../shapes/project-error.js';
import { extendManifest } from './extend-manifest.js';
import { Folder } from './folder.js';
import { keelsonSource } from './keelson-source.js';
import { Manifest } from './manifest.js';
import { sampleFiles } from './sample-files.js';
import { toolingFiles } from './tooling-files.js';

export interface InitOutcome {
  readonly created: readonly string[];
  /** Files that were there, and are as they were. */
  readonly kept: readonly string[];
  /** Whether a package.json that was there got more entries. */
  readonly extended: boolean;
  /** What the author must know or do, because something of theirs was kept. */
  readonly notes: readonly string[];
}

/** Adds to a folder whatever it lacks of a working project. All is decided before the first file is written. */
export function initProject(path: string): InitOutcome {
  const folder = new Folder(path);
  const manifest = new Manifest(folder);
  const source = keelsonSource(manifest, folder);
  const tooling = toolingFiles(folder);
  const sample = sampleFiles(folder);
  const manifestNotes = extendManifest(manifest, source.spec);

  const files = Object.entries({ ...sample.files, ...tooling.files, ...source.files });
  const missing = files.filter(([name]) => !folder.has(name));
  for (const [name] of missing) folder.requireRoomFor(name);
  try {
    for (const [name, content] of missing) {
      mkdirSync(join(path, name, '..'), { recursive: true });
      writeFileSync(join(path, name), content, { flag: 'wx' });
    }
    if (manifest.changed) writeFileSync(join(path, 'package.json'), manifest.print());
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const remedy = 'Check that you may write there, then run "keelson init" again to finish.';
    throw new ProjectError([`The project cannot be written (${reason}).\n  ${remedy}`], { cause });
  }

  const created = missing.map(([name]) => name);
  return {
    created: manifest.existed ? created : [...created, 'package.json'],
    kept: files.map(([name]) => name).filter((name) => !created.includes(name)),
    extended: manifest.existed && manifest.changed,
    notes: [...sample.notes, ...tooling.notes, ...source.notes, ...manifestNotes],
  };
}
