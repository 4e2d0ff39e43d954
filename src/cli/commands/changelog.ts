import type { Command } from 'commander';
import { apiOption } from '../api-option.js';
import { audienceOptions, describeFor, type AudienceOptions } from '../describe-for.js';

export function addChangelog(program: Command): void {
  const command = program
    .command('changelog')
    .description('print what changed in each version, as Markdown for the users of the API')
    .addOption(apiOption())
    .action(async (options: AudienceOptions) => {
      const { description, messages } = await describeFor(options);
      const { changelogOf } = await import('../../compatibility/changelog/changelog-of.js');
      const { printChangelog } = await import('../../compatibility/changelog/print-changelog.js');
      console.log(printChangelog(description.title, changelogOf(description, messages)));
    });
  for (const option of audienceOptions()) command.addOption(option);
}
