import { fork } from 'node:child_process';
import { dirname, relative, resolve, sep } from 'node:path';
import { loadApi } from '../load-api.js';
import { isFile, nearest } from '../loader/source-for.js';
import type { ServeOptions } from './serve-api.js';
import { stopRequest } from './stop-request.js';
import { watchProject } from './watch-project.js';

/** Editors and formatters write several times for one save. */
const settleMs = 100;
const closeMs = 5000;

/** Serves in a child process, as modules cannot be unloaded, and replaces it whenever the project changes. */
export async function serveWatching(options: ServeOptions): Promise<void> {
  const entry = resolve(options.api);
  // In the wrong folder there is nothing to wait for, so let the loader say so.
  if (!isFile(entry)) await loadApi(options.api);
  const root = entry.startsWith(process.cwd() + sep) ? process.cwd() : dirname(nearest('package.json', entry) ?? entry);

  const stopped = stopRequest();
  let timer: NodeJS.Timeout | undefined;
  let stop: () => Promise<void>;
  let restart: Promise<void> | undefined;
  let isOver = false;

  const unwatch = watchProject(root, entry, (file) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // A restart that is under way has not read anything yet, so it serves this change too.
      restart ??= stop().then(() => {
        restart = undefined;
        if (isOver) return;
        console.log(`${relative('.', file)} changed. Restarting.`);
        stop = startChild(options);
      });
    }, settleMs);
  });
  stop = startChild(options);

  await stopped;
  isOver = true;
  unwatch();
  clearTimeout(timer);
  await stop();
}

/** Gives a function that closes the child's api and waits for it to exit. */
function startChild({ api, port, host, worker }: ServeOptions): () => Promise<void> {
  const child = fork(new URL('../main.js', import.meta.url), [
    'serve',
    '--watched',
    `--api=${api}`,
    `--port=${port}`,
    `--host=${host}`,
    ...(worker ? ['--worker'] : []),
  ]);
  let isStopping = false;
  const exited = new Promise<void>((done) => {
    child.once('exit', (status) => {
      if (status !== 0 && !isStopping) console.error('\nWaiting for a change.');
      done();
    });
  });
  return async () => {
    isStopping = true;
    // A child that is still starting would miss the disconnection, and Windows has no gentle signal.
    if (process.platform !== 'win32') child.kill('SIGTERM');
    else if (child.connected) child.disconnect();
    const timer = setTimeout(() => child.kill('SIGKILL'), closeMs);
    await exited;
    clearTimeout(timer);
  };
}
