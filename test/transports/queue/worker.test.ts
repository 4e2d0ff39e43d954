import { expect, it, onTestFinished } from 'vitest';
import type { Child } from '../../support/child.js';
import { describeOnEachDatabase, sqliteFiles } from '../../support/databases.js';
import { eventually } from '../../support/eventually.js';
import { inspectDatabase } from '../../support/inspect-database.js';
import { runKeelson, serve, spawnKeelson } from '../../support/keelson-process.js';
import { describeWithRedis, startRedis } from '../../support/redis.js';
import { exchange } from '../exchange.js';
import type { Tables } from './dying-api.js';

const args = ['--api', 'test/transports/queue/dying-api.ts'];

function killedAtEnd<T extends Child>(child: T): T {
  onTestFinished(async () => void (await child.stop('SIGKILL')));
  return child;
}

describeWithRedis('keelson serve --worker', () => {
  const newFile = sqliteFiles();

  describeOnEachDatabase("a killed worker's job", (newDatabase) => {
    it('takes effect exactly once', async () => {
      const redis = await startRedis();
      onTestFinished(() => redis.remove());
      const env = { REDIS_URL: redis.url, DATABASE_URL: await newDatabase() };
      const worker = (DIE = '') => killedAtEnd(spawnKeelson(['serve', '--worker', ...args], { env: { ...env, DIE } }));
      const { url } = killedAtEnd(await serve({ env, args }));
      const database = await inspectDatabase<Tables>(env.DATABASE_URL);
      const entries = () => database.selectFrom('entries').select('text').execute();
      const json = { text: 'rent' };
      const { body } = await exchange(url, 'POST /api/Book', { headers: { Prefer: 'respond-async' }, json });
      const outcome = () => exchange(url, `GET ${body.url}`);

      expect((await worker('before the commit').exited).signal).toBe('SIGKILL');
      expect(await entries()).toEqual([]);
      expect((await worker('after the commit').exited).signal).toBe('SIGKILL');
      expect([await entries(), (await outcome()).status]).toEqual([[json], 202]);

      const last = worker();
      await eventually(async () => expect(await outcome()).toMatchObject({ status: 200, body: json }));
      expect(await entries()).toEqual([json]);
      expect([await last.stop(), last.stdout]).toEqual([{ code: 0, signal: null }, 'Waiting for jobs.\n']);
    }, 240_000);
  });

  it('says what it lacks without Redis', async () => {
    const { code, stderr } = await runKeelson(['serve', '--worker', ...args], {
      env: { DATABASE_URL: await newFile() },
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining('Set REDIS_URL')]);
    // It lies in the shop's package, but is not judged by the shop's frozen versions.
    expect(stderr).toContain('taken for another api');
  });
});
