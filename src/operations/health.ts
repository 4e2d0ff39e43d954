import { setTimeout as sleep } from 'node:timers/promises';
import type { Container } from '../container/container.js';
import type { Reply } from '../dispatch/call.js';
import { findBranded } from '../dispatch/find-branded.js';
import { perApi } from '../dispatch/per-api.js';
import type { Awaitable, Plugin, PluginHost } from '../dispatch/plugin.js';
import { Problem } from '../shapes/problem.js';
import { storeBrand } from '../store/store-brand.js';
import type { Store } from '../store/store.js';

const checkMs = 2000;
const headers = { 'Cache-Control': 'no-store' };

type Check = (container: Container) => Awaitable<boolean>;

/** What `health()` takes. */
export interface HealthOptions {
  /** Answers 200 for as long as the process does. Defaults to `'/health'`. */
  readonly healthPath?: string;
  /** Answers 200 while every check passes and the api is not closing. Defaults to `'/ready'`. */
  readonly readyPath?: string;
  /** By name. One passes by giving `true` within two seconds. With `store()` there is a `database` check already. */
  readonly checks?: Readonly<Record<string, (container: Container) => Awaitable<boolean>>>;
}

/** Serves the two paths that orchestrators and load balancers ask. They need no credentials and no version. */
export function health({ healthPath = '/health', readyPath = '/ready', checks }: HealthOptions = {}): Plugin {
  return perApi('health', (host) => {
    let isClosing = false;
    let checking: Promise<Record<string, boolean>> | undefined;

    async function readiness(): Promise<Reply> {
      if (isClosing) throw notReady('It is closing.', {});
      // Anyone can ask, so those who ask side by side share one round of checks.
      const results = await (checking ??= checkAll(host, checks).finally(() => (checking = undefined)));
      const failed = Object.keys(results).filter((name) => !results[name]);
      if (failed.length > 0) throw notReady(`These checks fail: ${failed.join(', ')}.`, results);
      return { status: 200, body: { status: 'ready', checks: results }, headers };
    }

    host.serve(healthPath, () => ({ status: 200, body: { status: 'alive' }, headers }));
    host.serve(readyPath, readiness);
    return { start: () => void (isClosing = false), beforeStop: () => void (isClosing = true) };
  });
}

async function checkAll(host: PluginHost, own: HealthOptions['checks']): Promise<Record<string, boolean>> {
  const store = findBranded<Store>(host.container, storeBrand);
  const checks: Record<string, Check> = { ...(store && { database: () => store.isReady() }), ...own };
  const results = Object.entries(checks).map(async ([name, check]) => [name, await passes(name, check, host)] as const);
  return Object.fromEntries(await Promise.all(results));
}

async function passes(name: string, check: Check, { container, logger }: PluginHost): Promise<boolean> {
  try {
    return (await Promise.race([check(container), sleep(checkMs, false, { ref: false })])) === true;
  } catch (err) {
    logger.warn({ check: name, err }, 'A readiness check threw.');
    return false;
  }
}

function notReady(cause: string, checks: Record<string, boolean>): Problem {
  const detail = `This instance is not ready. ${cause}`;
  const sent = { ...headers, 'Retry-After': '1' };
  return new Problem({ status: 503, code: 'unavailable', detail, extensions: { checks }, headers: sent });
}
