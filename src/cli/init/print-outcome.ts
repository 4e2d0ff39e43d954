import { resolve } from 'node:path';
import type { InitOutcome } from './init-project.js';

/** What `keelson init` did, and what to do next. */
export function printOutcome(folder: string, { created, kept, extended, notes }: InitOutcome): string {
  const enter = resolve(folder) === process.cwd() ? [] : [`cd ${forShell(folder)}`];
  return [
    ...section('Created:', created),
    ...(extended ? ['Added scripts and dependencies to package.json.'] : []),
    ...section('Kept as they were:', kept),
    ...section('Note:', notes),
    ...section('Next:', [...enter, 'npm install', 'npm test', 'npm start']),
  ].join('\n\n');
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [[heading, ...lines].join('\n  ')];
}

function forShell(path: string): string {
  const word = path.replace(/^-/, './-');
  return /^[\w./@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
