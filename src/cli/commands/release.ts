import type { Command } from 'commander';
import { apiOption } from '../api-option.js';

export function addRelease(program: Command): void {
  program
    .command('release')
    .description('freeze each version that is not frozen yet, in contracts/released')
    .addOption(apiOption())
    .action(async ({ api: file }: { api: string }) => {
      const { release } = await import('../../compatibility/frozen/release.js');
      const { loadApi } = await import('../load-api.js');
      const { projectFolders } = await import('../releasing/project-folders.js');
      const releases = release((await loadApi(file)).api, projectFolders(file));
      for (const { version, file, unsampled } of releases) {
        console.log(`Froze ${version} as ${file}.`);
        if (unsampled.length === 0) continue;
        console.log(`  No sample of ${unsampled.join(', ')} could be recorded. "keelson verify" says why.`);
      }
      console.log(releases.length > 0 ? 'Commit what was frozen.' : 'Every version is frozen already.');
    });
}
