import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BenchError } from './bench-error.mjs';
import { root } from './root.mjs';

// Empty counts as not set, so the shell's own settings cannot point the reference API at real services.
const settings = {
  NODE_ENV: 'production',
  LOG_LEVEL: 'warn',
  HOST: '127.0.0.1',
  PORT: '0',
  DATABASE_URL: '',
  REDIS_URL: '',
  METRICS_PORT: '',
  RATE_LIMIT: '',
  API_KEYS: '',
};

/** Owns the processes and temporary files of a run, so that none outlives it. */
export class Workspace {
  #running = new Set();
  #folders = [];

  folder() {
    this.#folders.push(mkdtempSync(join(tmpdir(), 'keelson-bench-')));
    return this.#folders.at(-1);
  }

  sqliteUrl() {
    return `file:${join(this.folder(), 'shop.db')}`;
  }

  /** Runs a program to its end, and gives the last of what it printed. */
  async run(command, args, options) {
    const job = this.#spawn(command, args, options);
    if ((await job.ended) !== 0) throw failure(job, 'failed');
    return job.output;
  }

  /** Starts a server, and gives the match once it has printed `ready`. */
  start(command, args, ready, options) {
    const job = this.#spawn(command, args, options);
    return new Promise((resolve, reject) => {
      setTimeout(() => reject(failure(job, 'was not ready after a minute')), 60_000).unref();
      job.ended.then(() => reject(failure(job, 'ended before it was ready')));
      job.onOutput = () => {
        const match = ready.exec(job.output);
        if (match !== null) resolve(match);
      };
    });
  }

  /** Stops the newest process first, so that a database outlives its clients. */
  async clear() {
    for (const { child, ended } of [...this.#running].reverse()) {
      child.kill('SIGINT');
      const timer = setTimeout(() => child.kill('SIGKILL'), 10_000);
      await ended;
      clearTimeout(timer);
    }
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true });
  }

  #spawn(command, args, { env, ...options } = {}) {
    const child = spawn(command, args, {
      cwd: root,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, ...settings, ...env },
      ...options,
    });
    const job = { child, output: '', onOutput: undefined };
    const record = (text) => {
      job.output = (job.output + text).slice(-8000);
      job.onOutput?.();
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', record);
    child.on('error', (error) => record(error.message));
    job.ended = new Promise((resolve) => child.on('close', resolve)).finally(() => this.#running.delete(job));
    this.#running.add(job);
    return job;
  }
}

function failure({ child, output }, what) {
  return new BenchError(`"${child.spawnargs.join(' ')}" ${what}:\n${output}`);
}
