import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { findProgram } from './find-program.mjs';

// Debian keeps the server's programs off PATH.
const debian = '/usr/lib/postgresql';

/** Starts a private PostgreSQL with its default durability. Gives `undefined` if it is not installed. */
export async function startPostgres(workspace) {
  const releases = existsSync(debian) ? readdirSync(debian).map((release) => join(debian, release, 'bin')) : [];
  const initdb = findProgram('initdb', releases.reverse());
  if (initdb === undefined) return undefined;

  const cwd = workspace.folder();
  // It does not run as root.
  const user = process.getuid?.() === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : undefined;
  if (user !== undefined) chownSync(cwd, user.uid, user.gid);
  const options = { ...user, cwd, env: { LC_ALL: 'C' } };
  await workspace.run(initdb, ['-D', cwd, '-U', 'keelson', '-A', 'trust', '-E', 'UTF8', '--no-sync'], options);

  const port = await unusedPort();
  const args = ['-D', cwd, '-h', '127.0.0.1', '-p', String(port), '-k', ''];
  const ready = /starting (PostgreSQL \S+).*ready to accept connections/s;
  const [, release] = await workspace.start(join(dirname(initdb), 'postgres'), args, ready, options);
  return { url: `postgres://keelson@127.0.0.1:${port}/postgres`, release };
}

function idOfNobody(flag) {
  return Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
}

async function unusedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
