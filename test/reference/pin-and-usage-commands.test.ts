import { tmpdir } from 'node:os';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { OwnTables } from '../../src/store/own-tables.js';
import { describeOnEachDatabase, sqliteFiles } from '../support/databases.js';
import { inspectDatabase } from '../support/inspect-database.js';
import { runKeelson, serve } from '../support/keelson-process.js';
import { acme, globex, quote, shopClient } from './shop-client.js';

describeOnEachDatabase('keelson pin and keelson usage', (newDatabase) => {
  it('work beside a running server, which follows a moved pin', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const server = await serve({ env });
    onTestFinished(async () => void (await server.stop()));
    const versionFor = async (merchant: Record<string, string>, named?: string): Promise<string | null> =>
      (await shopClient(server.url, named, merchant)('GetSystemStatus')).headers.get('api-version');

    await versionFor(acme, '1.0.0');
    await shopClient(server.url, '3.0.0', {})('PriceQuote', quote);
    // HOST would stop the server's own plugins from starting.
    const moved = await runKeelson(['pin', 'acme', '2'], { env: { ...env, HOST: '0.0.0.0' } });
    expect(moved).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('acme is now pinned to 2.0.0, instead of 1.0.0'),
    });
    await expect.poll(() => versionFor(acme), { timeout: 20_000 }).toBe('2.0.0');

    expect((await runKeelson(['pin', 'globex', '1.1.0'], { env })).stdout).toContain('has not called yet');
    expect([await versionFor(globex, '3.0.0'), await versionFor(globex)]).toEqual(['3.0.0', '1.1.0']);
    await server.stop();

    const { stdout } = await runKeelson(['usage'], { env });
    expect(stdout).toMatch(/^1\.1\.0 +█+░+ +\d+\.\d% +1 call +deprecated, sunset on 2036-06-01$/m);
    expect(stdout).toMatch(
      /1\.0\.0 is still called by:\n {2}acme +\d+ calls? +last at 2\S+Z\nNobody is pinned to 1\.0\.0\./,
    );
    expect(stdout).toContain('Pinned to 1.1.0:\n  globex\n');
  });
});

describe('keelson pin and keelson usage', () => {
  const newFile = sqliteFiles();

  it('need only DATABASE_URL outside a project', async () => {
    const options = { env: { DATABASE_URL: await newFile() }, cwd: tmpdir() };
    const database = await inspectDatabase<OwnTables>(options.env.DATABASE_URL);
    const now = new Date().toISOString();
    const pin = { caller: 'ann', version: '1.0.0', pinned_at: now };
    await database
      .insertInto('keelson_pins')
      .values([
        { ...pin, tenant: 'north' },
        { ...pin, tenant: '\\u001b[2J' },
      ])
      .execute();
    const calls = { version: '2.0.0', message: 'Run', caller: '', tenant: '', calls: 3, last_call_at: now };
    await database
      .insertInto('keelson_usage')
      .values([
        { ...calls, day: now.slice(0, 10) },
        { ...calls, day: '2001-01-01' },
      ])
      .execute();

    expect(await runKeelson(['pin', 'ann', '2.0.0'], options)).toMatchObject({
      code: 2,
      stderr: 'Several callers have this id: ann (tenant \\u{1b}[2J), ann (tenant north). Choose one with --tenant.\n',
    });
    expect((await runKeelson(['pin', 'ann', '7.0.0', '--tenant', 'north'], options)).code).toBe(2);
    expect((await runKeelson(['pin', 'ann', '2.0.0', '--tenant', 'north'], options)).code).toBe(0);
    expect((await runKeelson(['pin', 'ann'], options)).stdout).toContain('ann (tenant north) is pinned to 2.0.0');
    expect(JSON.parse((await runKeelson(['usage', '--json'], options)).stdout)).toMatchObject({
      calls: 3,
      versions: [
        { version: '1.0.0', share: 0 },
        {
          version: '2.0.0',
          share: 1,
          callers: [{ caller: null, calls: 3, lastCall: now }],
          pinned: [{ caller: 'ann', tenant: 'north' }],
        },
      ],
    });
  });

  it('refuse a version that is not served, and a period that is none', async () => {
    const options = { env: { DATABASE_URL: await newFile() } };
    expect(await runKeelson(['pin', 'acme', '2.5.0'], options)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('3.0.0'),
    });
    expect((await runKeelson(['usage', '--days', '0'], options)).code).toBe(2);
  });
});
