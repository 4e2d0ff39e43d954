import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Child } from './child.js';
import { freePort } from './free-port.js';
import { describeIfInstalled, findProgram } from './installed.js';

const program = findProgram('redis-server');

export const describeWithRedis = describeIfInstalled('Redis', program !== undefined);

export interface Redis {
  readonly url: string;
  /** Stops the server and drops its connections. The data and the port are kept for `start`. */
  stop(): Promise<void>;
  start(): Promise<void>;
  /** Stops the server for good and deletes its files. */
  remove(): Promise<void>;
}

/** Starts a private Redis on a free loopback port. */
export async function startRedis(): Promise<Redis> {
  if (program === undefined) throw new Error('Redis is not installed. Put this test in describeWithRedis.');
  const folder = mkdtempSync(join(tmpdir(), 'keelson-redis-'));
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', '', '--appendonly', 'yes'];
  let server: Child | undefined;

  const redis: Redis = {
    url: `redis://127.0.0.1:${port}`,
    async start() {
      server ??= new Child(program, args);
      await server.printed(/Ready to accept connections/);
    },
    async stop() {
      await server?.stop();
      server = undefined;
    },
    async remove() {
      await redis.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await redis.start();
  return redis;
}
