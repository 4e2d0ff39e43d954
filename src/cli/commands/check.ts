import type { Command } from 'commander';
import type { CheckResult } from '../../compatibility/check/finding.js';
import { ProjectError } from '../../shapes/project-error.js';
import { apiOption } from '../api-option.js';

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('exit 1 if callers of a frozen version would see any change')
    .addOption(apiOption())
    .option('--json', 'print the findings as JSON')
    .action(async ({ api, json }: { api: string; json?: true }) => {
      const { printCheck } = await import('../../compatibility/check/print-check.js');
      const result = await checkProject(api).catch((error: unknown): CheckResult => {
        if (!json || !(error instanceof ProjectError)) throw error;
        const findings = error.faults.map((text) => ({ kind: 'fault', versions: [], messages: [], text }) as const);
        return { ok: false, frozen: [], unreleased: [], findings };
      });
      console.log(json ? JSON.stringify(result, null, 2) : printCheck(result));
      if (!result.ok) process.exitCode = 1;
    });
}

async function checkProject(file: string): Promise<CheckResult> {
  const { check } = await import('../../compatibility/check/check.js');
  const { loadEvenFaulty } = await import('../releasing/load-even-faulty.js');
  const { projectFolders } = await import('../releasing/project-folders.js');
  return check(await loadEvenFaulty(file), projectFolders(file));
}
