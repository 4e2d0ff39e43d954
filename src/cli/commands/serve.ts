import { InvalidArgumentError, Option, type Command } from 'commander';
import { apiOption } from '../api-option.js';
import type { ServeOptions } from '../serve/serve-api.js';

const defaultPort = 3000;
const defaultHost = '127.0.0.1';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the api over HTTP until SIGINT or SIGTERM')
    .addOption(apiOption())
    .addOption(new Option('--port <number>', '0 picks a free one').env('PORT').default(defaultPort).argParser(readPort))
    .addOption(
      new Option('--host <address>', '0.0.0.0 lets other machines in')
        .env('HOST')
        .default(defaultHost)
        .argParser((text) => text.trim().replace(/^\[(.*)\]$/, '$1') || defaultHost),
    )
    .option('--worker', "run the queue's jobs, and serve no HTTP")
    .option('--watch', 'restart when a file of the project changes')
    .addOption(new Option('--watched').hideHelp())
    .action(async (options: ServeOptions & { watch?: true }) => {
      if (options.watch) await (await import('../serve/serve-watching.js')).serveWatching(options);
      else await (await import('../serve/serve-api.js')).serveApi(options);
    });
}

/** An empty value, as `PORT=` in an env file gives, is no value. */
function readPort(text: string): number {
  if (text.trim() === '') return defaultPort;
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}
