import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate } from '../alternate.mjs';

/** Takes every sample in a fresh process, so that none inherits another's classes, heap or optimised code. */
export function measureInProcess(workspace, { chosen, rounds, seconds, warmUpSeconds, heapCalls }) {
  const probes = chosen.filter(({ input }) => input !== undefined);
  const timing = { seconds: seconds / 3, warmUpSeconds: warmUpSeconds / 3 };
  return alternate(probes, rounds, async ({ measure, input }) => {
    const file = join(workspace.folder(), 'sample.json');
    const args = ['bench/in-process/probe.mjs', measure, JSON.stringify({ ...input, timing, heapCalls }), file];
    await workspace.run(process.execPath, ['--expose-gc', ...args], { env: { DATABASE_URL: workspace.sqliteUrl() } });
    return JSON.parse(readFileSync(file, 'utf8'));
  });
}
