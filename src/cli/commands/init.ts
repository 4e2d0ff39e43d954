import type { Command } from 'commander';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('start a project with two versions and their tests; it overwrites nothing')
    .argument('[folder]', 'where to put it', '.')
    .action(async (folder: string) => {
      const { initProject } = await import('../init/init-project.js');
      const { printOutcome } = await import('../init/print-outcome.js');
      console.log(printOutcome(folder, initProject(folder)));
    });
}
