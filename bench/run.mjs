import { constants } from 'node:os';
import { BenchError } from './bench-error.mjs';
import { measureServers } from './http/measure-servers.mjs';
import { measureInProcess } from './in-process/measure-in-process.mjs';
import { installPeers } from './install-peers.mjs';
import { readOptions } from './read-options.mjs';
import { describeMachine } from './report/describe-machine.mjs';
import { report } from './report/report.mjs';
import { Workspace } from './workspace.mjs';

const workspace = new Workspace();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => workspace.clear().then(() => process.exit(128 + constants.signals[signal])));
}

try {
  const options = readOptions(process.argv.slice(2));
  console.log(options.help ?? (await run(options)));
} catch (error) {
  console.error(error instanceof BenchError ? error.message : error);
  process.exitCode = error.exitCode ?? 1;
} finally {
  await workspace.clear();
}

async function run(options) {
  const machine = describeMachine();
  if (options.chosen.some(({ isPeer }) => isPeer)) await installPeers(workspace);
  const { samples, notes } = await measureServers(workspace, options);
  await workspace.clear();
  const inProcess = await measureInProcess(workspace, options);
  return report(new Map([...samples, ...inProcess]), options, [machine, ...notes]);
}
