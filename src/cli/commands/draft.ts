import { InvalidArgumentError, type Command } from 'commander';
import semver from 'semver';
import { apiOption } from '../api-option.js';

export function addDraft(program: Command): void {
  program
    .command('draft')
    .description('write the migration for what changed in the DTOs since the last frozen version')
    .argument('[version]', 'its number; by default the unreleased version, or the next by semver', readVersion)
    .addOption(apiOption())
    .option('-y, --yes', 'take every guess instead of asking')
    .action(async (version: string | undefined, options: { api: string; yes?: true }, command: Command) => {
      const { runDraft } = await import('../releasing/run-draft.js');
      await runDraft(version, options, (message) => command.error(message));
    });
}

function readVersion(text: string): string {
  const version = semver.valid(text.replace(/^V/, 'v'));
  if (version === null) throw new InvalidArgumentError('A version is three numbers, such as 2.0.0.');
  return version;
}
