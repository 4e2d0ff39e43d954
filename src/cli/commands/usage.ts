import { InvalidArgumentError, type Command } from 'commander';
import { apiOption } from '../api-option.js';

const maxDays = 36_500;

export function addUsage(program: Command): void {
  program
    .command('usage')
    .description("show each version's share of the calls, and who still needs the deprecated ones")
    .option('--days <number>', 'how many days to sum, today included', readDays, 30)
    .option('--json', 'print the report as JSON')
    .addOption(apiOption())
    .action(async ({ api, days, json }: { api: string; days: number; json?: true }) => {
      const { withProjectStore } = await import('../store/with-project-store.js');
      await withProjectStore(api, async ({ database, label, versions = [] }) => {
        const { readUsage } = await import('../../store/usage/read-usage.js');
        const { printUsage } = await import('../store/print-usage.js');
        const report = await readUsage(database, versions, days);
        console.log(json ? JSON.stringify(report, null, 2) : printUsage(report, label));
      });
    });
}

function readDays(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= maxDays) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${maxDays}.`);
}
