import { delimiter } from 'node:path';
import { Child } from '../support/child.js';

/** A new user's terminal knows nothing of the npm script and the test runner around it, nor of the checkout's tools. */
function userEnvironment(): NodeJS.ProcessEnv {
  const inherited = /^(npm_(?!config_(registry|cache|userconfig))|VITEST|NODE_ENV$|HOST$|PORT$|FORCE_COLOR$)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const path = env.PATH?.split(delimiter).filter((folder) => !folder.endsWith('node_modules/.bin'));
  return { ...env, PATH: path?.join(delimiter), NO_COLOR: '1', npm_config_prefer_offline: 'true' };
}

export class Shell {
  constructor(
    public cwd: string,
    private readonly env: Record<string, string> = {},
  ) {}

  /** Runs a command line to its end and gives its output. Any other exit status than `status` is an error. */
  async run(line: string, status = 0): Promise<string> {
    const child = this.spawn(line);
    const { code } = await child.exited;
    if (code !== status) throw new Error(`"${line}" exited with ${code}:\n${child.output}`);
    return child.output;
  }

  /** Starts a server and waits until it listens. `stop` does what Ctrl-C does, which reaches the whole group. */
  async serve(line: string): Promise<{ url: string; output: () => string; stop: () => Promise<unknown> }> {
    const child = this.spawn(line, true);
    const [, url = ''] = await child.printed(/Listening on (\S+)\n/);
    const stop = () => (process.kill(-child.process.pid!, 'SIGINT'), child.exited);
    return { url, output: () => child.output, stop };
  }

  private spawn(line: string, detached = false): Child {
    const env = { ...userEnvironment(), PORT: '0', ...this.env };
    return new Child('bash', ['-c', line], { cwd: this.cwd, env, detached });
  }
}
