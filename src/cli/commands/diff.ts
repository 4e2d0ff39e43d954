import type { Command } from 'commander';
import type { Difference } from '../../compatibility/diff/difference.js';
import { ProjectError } from '../../shapes/project-error.js';
import { apiOption } from '../api-option.js';
import { audienceOptions, type AudienceOptions } from '../describe-for.js';

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('list how two versions or OpenAPI documents differ, and exit 1 if a caller of the old one may break')
    .argument('<old>', 'a version, or an OpenAPI 3.0 or 3.1 file in JSON or YAML')
    .argument('<new>', 'the version or file to compare it with')
    .option('--json', 'print the differences as JSON')
    .addOption(apiOption())
    .action(async (old: string, next: string, options: AudienceOptions & { json?: true }) => {
      const { documentReader } = await import('../document-reader.js');
      const differences = await differencesBetween(old, next, await documentReader([old, next], options, command));
      if (!differences) return;
      const breaking = differences.some((difference) => difference.breaking);
      const { printDifferences } = await import('../../compatibility/diff/print-differences.js');
      console.log(options.json ? JSON.stringify({ breaking, differences }, null, 2) : printDifferences(differences));
      if (breaking) process.exitCode = 1;
    });
  for (const option of audienceOptions()) command.addOption(option);
}

/** An argument that gives no document is a wrong call, so that a pipeline can tell it from a breaking change. */
async function differencesBetween(
  old: string,
  next: string,
  documentFor: (argument: string) => unknown,
): Promise<Difference[] | undefined> {
  const { diffDocuments } = await import('../../compatibility/diff/diff-documents.js');
  try {
    return diffDocuments(await documentFor(old), await documentFor(next), { old, next });
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
    return undefined;
  }
}
