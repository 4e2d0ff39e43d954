import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { Child } from './child.js';
import { freePort } from './free-port.js';
import { describeIfInstalled, findProgram } from './installed.js';

// Debian keeps the server's programs off PATH.
const debian = '/usr/lib/postgresql';
const releases = existsSync(debian) ? readdirSync(debian).map((release) => join(debian, release, 'bin')) : [];
const initdb = findProgram('initdb', releases.reverse());

export const describeWithPostgres = describeIfInstalled('PostgreSQL', initdb !== undefined);

export interface Postgres {
  /** Makes an empty database and gives its URL. */
  createDatabase(): Promise<string>;
  /** Stops the server and drops its connections. The data and the port are kept for `start`. */
  stop(): Promise<void>;
  start(): Promise<void>;
  /** Stops the server for good and deletes its files. */
  remove(): Promise<void>;
}

/** Starts a private PostgreSQL on a free loopback port. */
export async function startPostgres(): Promise<Postgres> {
  if (initdb === undefined) throw new Error('PostgreSQL is not installed. Put this test in describeWithPostgres.');
  const folder = mkdtempSync(join(tmpdir(), 'keelson-postgres-'));
  const user = unprivilegedUser();
  if (user !== undefined) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };

  const setup = new Child(initdb, ['-D', folder, '-U', 'keelson', '-A', 'trust', '-E', 'UTF8', '--no-sync'], options);
  if ((await setup.exited).code !== 0) throw new Error(`initdb failed:\n${setup.output}`);

  const port = await freePort();
  const origin = `postgres://keelson@127.0.0.1:${port}`;
  const program = join(dirname(realpathSync(initdb)), 'postgres');
  // -F: no fsync. Tests kill Keelson and stop this server, but never the machine.
  const args = ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F', '-c', 'shared_buffers=16MB'];
  let server: Child | undefined;
  let databases = 0;

  const postgres: Postgres = {
    async createDatabase() {
      const name = `test_${++databases}`;
      const client = new pg.Client(`${origin}/postgres`);
      await client.connect();
      await client.query(`create database ${name}`).finally(() => client.end());
      return `${origin}/${name}`;
    },
    async start() {
      server ??= new Child(program, args, options);
      await server.printed(/ready to accept connections/);
    },
    async stop() {
      await server?.stop('SIGINT');
      server = undefined;
    },
    async remove() {
      await postgres.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await postgres.start();
  return postgres;
}

/** PostgreSQL does not run as root. */
function unprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
