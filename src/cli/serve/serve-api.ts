import { describeApi } from '../../dispatch/api-description.js';
import { httpSettings, type HttpOptions } from '../../transports/http/http-options.js';
import { checkFirst } from '../releasing/check-first.js';
import { fileToServe } from './file-to-serve.js';
import { runWorker } from './run-worker.js';
import { stopRequest } from './stop-request.js';

export interface ServeOptions {
  readonly api: string;
  readonly port: number;
  readonly host: string;
  readonly worker?: boolean;
  /** Set for the child of `--watch`, which a failed check only warns. */
  readonly watched?: boolean;
}

/** Serves a project until it is asked to stop, and closes it. */
export async function serveApi(options: ServeOptions): Promise<void> {
  const stopped = stopRequest();
  const { port, host } = options;
  // The api file sees where it will be served, however that was said, and may refuse.
  process.env.HOST = host;
  process.env.PORT = String(port);
  const loaded = await Promise.race([checkFirst(fileToServe(options.api), Boolean(options.watched)), stopped]);
  if (loaded === undefined) return;

  const { api, example } = loaded;
  if (options.worker) return runWorker(api, options.api, stopped);
  try {
    const listening = await Promise.race([api.listen({ port, host }), stopped]);
    if (listening === undefined) return;
    const { path } = httpSettings(describeApi<HttpOptions>(api).http);
    const request = example?.(listening.url) ?? `curl ${listening.url}${path}`;
    console.log(`Listening on ${listening.url}\n\nTry it:\n  ${request}\n`);
    await stopped;
  } catch (error) {
    throw explainListen(error, options);
  } finally {
    await api.close();
  }
}

function explainListen(error: unknown, { port, host }: ServeOptions): unknown {
  if (!(error instanceof Error && 'syscall' in error && 'code' in error)) return error;
  // A plugin's own port or database can fail in the same ways.
  const isOwn =
    error.syscall === 'listen'
      ? error.code === 'EADDRNOTAVAIL' || ('port' in error && error.port === port)
      : 'hostname' in error && error.hostname === host;
  if (!isOwn) return error;
  const cause =
    error.code === 'EADDRINUSE'
      ? `Port ${port} on ${host} is already in use. Stop what is using it, or choose another with --port.`
      : error.code === 'EACCES'
        ? `This user may not listen on port ${port}. Choose one above 1023 with --port.`
        : `${host} is not an address of this machine. Choose another with --host, such as 127.0.0.1.`;
  return new Error(cause, { cause: error });
}
