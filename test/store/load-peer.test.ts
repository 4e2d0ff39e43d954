import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { loadPeer } from '../../src/dispatch/load-peer.js';

const load = async (name: string): Promise<unknown> => createRequire(import.meta.url)(name);

it('names the package to install when a driver is absent', async () => {
  await expect(loadPeer('@no/driver', 'A database', () => load('@no/driver/sub'))).rejects.toThrow(
    'A database needs the package "@no/driver", which is not installed.\n  Run: npm install @no/driver',
  );
});

it('passes on the error of a driver that lacks another package', async () => {
  await expect(loadPeer('pg', 'A database', () => load('pg-absent'))).rejects.toMatchObject({
    code: 'MODULE_NOT_FOUND',
  });
});
