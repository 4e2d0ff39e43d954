#!/usr/bin/env node
import { createRequire } from 'node:module';
import { debuglog } from 'node:util';
import { Command, CommanderError } from 'commander';
import { addCheck } from './commands/check.js';
import { addChangelog } from './commands/changelog.js';
import { addDiff } from './commands/diff.js';
import { addDraft } from './commands/draft.js';
import { addInit } from './commands/init.js';
import { addOpenapi } from './commands/openapi.js';
import { addPin } from './commands/pin.js';
import { addRelease } from './commands/release.js';
import { addServe } from './commands/serve.js';
import { addUsage } from './commands/usage.js';
import { addVerify } from './commands/verify.js';

// The package's own manifest always has a version.
const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

const program = new Command('keelson')
  .description('Serve every version of an API, and keep each one as it was released.')
  .version(version)
  .showHelpAfterError('Add --help to see how to call it.')
  .exitOverride();

addInit(program);
addServe(program);
addCheck(program);
addDraft(program);
addRelease(program);
addVerify(program);
addDiff(program);
addOpenapi(program);
addChangelog(program);
addUsage(program);
addPin(program);

// Every command ends in `process.exit`, so this is reached only by waiting for what can never happen.
process.once('beforeExit', () => {
  console.error("The project waits for a promise that never settles. Check top-level awaits and plugins' steps.");
  process.exit(1);
});

// Exit status: 0 fine, 1 a finding (a command sets `process.exitCode`) or a faulty project, 2 a wrong call.
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(error instanceof Error ? error.message : error);
    debuglog('keelson')('%O', error);
    process.exitCode = 1;
  }
}

// A project may have left a timer or a connection open, so leave as soon as all output is written.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit();
