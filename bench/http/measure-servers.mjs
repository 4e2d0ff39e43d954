import { setTimeout as sleep } from 'node:timers/promises';
import { alternate } from '../alternate.mjs';
import { BenchError } from '../bench-error.mjs';
import { checkedCustomer } from './checked-customer.mjs';
import { checkedQuote } from './checked-quote.mjs';
import { findProgram } from './find-program.mjs';
import { load } from './load.mjs';
import { startPostgres } from './start-postgres.mjs';

/** Starts and checks every chosen server, warms each up, and then loads them in turn. */
export async function measureServers(workspace, options) {
  const { chosen, rounds, seconds, connections } = options;
  let wanted = chosen.filter(({ args }) => args !== undefined);
  if (wanted.length > 0 && findProgram('wrk') === undefined) {
    throw new BenchError(
      'The load comes from wrk, which is not on PATH.\n' +
        '  Install it ("apt install wrk", "brew install wrk"), or add --only validation,history,lines,startup,heap.',
    );
  }

  const notes = [];
  let postgres;
  if (wanted.some(({ database }) => database === 'postgres')) {
    postgres = await startPostgres(workspace);
    notes.push(postgres ? `Database: ${postgres.release}.` : 'PostgreSQL is not installed, so its rows are left out.');
    console.error(notes.at(-1));
    if (postgres === undefined) wanted = wanted.filter(({ database }) => database !== 'postgres');
  }

  const servers = [];
  for (const subject of wanted) {
    console.error(`Starting and checking ${subject.name}`);
    const env = { DATABASE_URL: subject.database === 'postgres' ? postgres.url : workspace.sqliteUrl() };
    const [origin] = await workspace.start(process.execPath, subject.args, /http:\/\/127\.0\.0\.1:\d+(?=\D)/, { env });
    servers.push({ ...subject, request: await (subject.database ? checkedCustomer : checkedQuote)(subject, origin) });
  }
  for (const server of servers) await warmUp(workspace, server, options);
  const samples = await alternate(servers, rounds, async (server) => {
    // The server before is still working off the requests that were in flight when its load ended.
    await sleep(200);
    return load(workspace, server, { seconds, connections });
  });
  return { samples, notes };
}

/** V8 optimises by the number of calls, so a slower server gets longer, up to three times as long. */
async function warmUp(workspace, server, { warmUpSeconds: seconds, warmUpRequests, connections }) {
  console.error(`Warming up ${server.name}`);
  for (let turn = 0, answered = 0; turn < 3 && answered < warmUpRequests; turn++) {
    const { rate } = await load(workspace, server, { seconds, connections, isWarmUp: true });
    answered += rate * seconds;
  }
}
