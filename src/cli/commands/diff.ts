import type { Command } from 'commander';
import type { Difference } from '../../compatibility/diff/difference.js';
import { ProjectError } from '../../shapes/project-error.js';

export function addDiff(program: Command): void {
  program
    .command('diff')
    .description('list how two OpenAPI documents differ, and exit 1 if a caller of the old one may break')
    .argument('<old>', 'an OpenAPI 3.0 or 3.1 file, in JSON or YAML')
    .argument('<new>', 'the file to compare it with')
    .option('--json', 'print the differences as JSON')
    .action(async (old: string, next: string, options: { json?: true }) => {
      const differences = await differencesBetween(old, next);
      if (!differences) return;
      const breaking = differences.some((difference) => difference.breaking);
      const { printDifferences } = await import('../../compatibility/diff/print-differences.js');
      console.log(options.json ? JSON.stringify({ breaking, differences }, null, 2) : printDifferences(differences));
      if (breaking) process.exitCode = 1;
    });
}

/** An argument that gives no document is a wrong call, so that a pipeline can tell it from a breaking change. */
async function differencesBetween(old: string, next: string): Promise<Difference[] | undefined> {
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

/** The OpenAPI document that an argument names. */
async function documentFor(argument: string): Promise<unknown> {
  const { readDocument } = await import('../../compatibility/read-document.js');
  return readDocument(argument);
}
