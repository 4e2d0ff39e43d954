import type { Command } from 'commander';
import { apiOption } from '../api-option.js';

export function addPin(program: Command): void {
  program
    .command('pin')
    .description('show or move the version that a caller gets when it names none')
    .argument('<caller>', "the caller's id")
    .argument('[version]', 'where to move the pin: 2.0.0, 2 or latest')
    .option('--tenant <name>', "the caller's tenant, if several have a caller with this id")
    .addOption(apiOption())
    .action(async (caller: string, version: string | undefined, { api, tenant }: { api: string; tenant?: string }) => {
      const { withProjectStore } = await import('../store/with-project-store.js');
      const { showOrMovePin } = await import('../store/show-or-move-pin.js');
      await withProjectStore(api, async (store) =>
        console.log(await showOrMovePin(store, { caller, version, tenant })),
      );
    });
}
