import { existsSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { printFinding } from '../../compatibility/check/print-check.js';
import { draft, type Draft } from '../../compatibility/draft/draft.js';
import { ProjectError } from '../../shapes/project-error.js';
import { importProjectFile } from '../loader/import-project-file.js';
import { typeScriptFile } from '../loader/source-for.js';
import { loadEvenFaulty } from './load-even-faulty.js';
import { projectFolders } from './project-folders.js';
import { Questions } from './questions.js';
import { withPrettier } from './with-prettier.js';

/** `refuse` ends the command as a wrong call. */
export async function runDraft(
  version: string | undefined,
  { api: apiFile, yes }: { api: string; yes?: true },
  refuse: (message: string) => never,
): Promise<void> {
  if (!typeScriptFile.test(apiFile)) refuse('keelson draft edits TypeScript. Name the source of the api with --api.');
  const api = await loadEvenFaulty(apiFile);
  const questions = new Questions();
  const ask = async (question: string, guess: boolean): Promise<boolean> => {
    if (yes) console.log(`${question} Taken as ${guess ? 'yes' : 'no'}.`);
    const answer = yes ? guess : await questions.ask(question, guess);
    return answer ?? refuse('There was no answer, so nothing was written. Add --yes to take the guesses.');
  };
  const options = { ...projectFolders(apiFile), apiFile, version, ask, load: importProjectFile };
  const drafted = await draft(api, options).finally(() => questions.close());

  if (drafted.files.size > 0) await write(drafted);
  else if (drafted.obstacles.length === 0)
    console.log('Nothing to draft: every frozen version has the shapes that it had.');
  for (const obstacle of drafted.obstacles) console.error(`\n${printFinding(obstacle)}`);
  if (drafted.obstacles.length > 0) process.exitCode = 1;
  else if (drafted.files.size === 0 && api instanceof ProjectError) throw api;
}

async function write({ version, files, needsNumber }: Draft): Promise<void> {
  const gaps: string[] = [];
  for (const [at, [path, plain]] of [...files].entries()) {
    // Of the other files only a line or two is the draft's to lay out.
    const text = at === 0 ? await withPrettier(path, plain) : plain;
    const verb = existsSync(path) ? 'Updated' : 'Wrote';
    writeFileSync(path, text);
    console.log(`${verb} ${relative('.', path)}.`);
    for (const [index, line] of at === 0 ? text.split('\n').entries() : []) {
      if (/\btodo\(/.test(line)) gaps.push(`  ${relative('.', path)}:${index + 1}`);
    }
  }
  if (needsNumber !== undefined) {
    console.log(
      `\nThese changes may break callers. If so, "keelson release" will refuse ${version} and ask for ${needsNumber}.`,
    );
  }
  if (gaps.length > 0) console.log(`\nOnly you can write what is marked todo():\n${gaps.join('\n')}`);
  console.log(`\nSay in each change's reason why it was made. Then run "keelson check" and "keelson verify".`);
}
