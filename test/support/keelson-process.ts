import { fileURLToPath } from 'node:url';
import { Child } from './child.js';

const root = fileURLToPath(new URL('../../', import.meta.url));
const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
// A developer's own settings must not point a test at real data.
const settings = ['DATABASE_URL', 'REDIS_URL', 'METRICS_PORT', 'RATE_LIMIT', 'API_KEYS', 'LOG_LEVEL', 'HOST', 'PORT'];

export interface KeelsonOptions {
  readonly env?: Readonly<Record<string, string>>;
  /** The project's folder. Defaults to this repository, whose api is the shop. */
  readonly cwd?: string;
}

/** Starts the built CLI as a real process. */
export function spawnKeelson(args: readonly string[], { env, cwd = root }: KeelsonOptions = {}): Child {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !settings.includes(name)));
  return new Child(process.execPath, [main, ...args], { cwd, env: { ...inherited, ...env } });
}

/** Runs a command to its end. */
export async function runKeelson(
  args: readonly string[],
  options?: KeelsonOptions,
): Promise<{ code: number | null; stdout: string; stderr: string }> {
  const child = spawnKeelson(args, options);
  const { code } = await child.exited;
  return { code, stdout: child.stdout, stderr: child.stderr };
}

export type Server = Child & { readonly url: string };

/** Starts `keelson serve` on a free loopback port and waits until it is ready. End it with `stop(signal?)`. */
export async function serve(options?: KeelsonOptions & { readonly args?: readonly string[] }): Promise<Server> {
  const child = spawnKeelson(['serve', '--port', '0', ...(options?.args ?? [])], options);
  // Log lines are JSON, and may name other ports.
  const [, url = ''] = await child.printed(/^[^{\n]*?(http:\/\/127\.0\.0\.1:\d+)\D/m);
  return Object.assign(child, { url });
}
