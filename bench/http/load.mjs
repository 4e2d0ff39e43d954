import { BenchError } from '../bench-error.mjs';

/** Loads a server with wrk. Gives requests a second and the 99th percentile in milliseconds, if every request succeeded. */
export async function load(workspace, { name, request }, { seconds, connections, isWarmUp = false }) {
  const { url, method, headers, body } = request;
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s', '-s', 'bench/http/load.lua'];
  for (const [header, value] of Object.entries(headers)) args.push('-H', `${header}: ${value}`);
  const env = { BENCH_METHOD: method, BENCH_BODY: body, BENCH_WARM_UP: isWarmUp ? 'yes' : undefined };
  const output = await workspace.run('wrk', [...args, url], { env });

  const totals = /^\{.*\}$/m.exec(output);
  if (totals === null) throw new BenchError(`wrk printed no totals for ${name}:\n${output}`);
  const { requests, microseconds, p99, refused, socketErrors } = JSON.parse(totals[0]);
  if (refused > 0 || socketErrors > 0 || requests === 0) {
    throw new BenchError(
      `Under load, ${name} gave ${requests} answers, ${refused} of them not 2xx, and had ${socketErrors} socket errors.\n` +
        '  Such a run proves nothing. Fix the server and run again.',
    );
  }
  return { rate: (requests / microseconds) * 1e6, p99: p99 / 1000 };
}
