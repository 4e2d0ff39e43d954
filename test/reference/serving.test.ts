import { describe, expect, it, onTestFinished } from 'vitest';
import { isLoopback } from '../../service/merchants/is-loopback.js';
import { sqliteFiles } from '../support/databases.js';
import { runKeelson, serve } from '../support/keelson-process.js';

describe('serving the shop', () => {
  const newFile = sqliteFiles();

  it('prints a request that works', async () => {
    const server = await serve({ env: { DATABASE_URL: await newFile() } });
    onTestFinished(async () => void (await server.stop()));
    const [, url = '', options = '', body] = await server.printed(/curl (\S+) (.*) -d '(.*)'/);
    const headers = [...options.matchAll(/-H '(.*?): (.*?)'/g)].map(([, name = '', value = '']): [string, string] => [
      name,
      value,
    ]);
    expect(await (await fetch(url, { method: 'POST', headers, body })).json()).toMatchObject({ total: 59.97 });
  });

  it.each([
    [{ HOST: '0.0.0.0' }, /default API keys are public.*Set API_KEYS/s],
    [{ API_KEYS: 'acme:one,secret', LOG_LEVEL: '' }, /^Entry 2 of API_KEYS is faulty.\n.*\n$/],
    [{ LOG_LEVEL: 'loud' }, /LOG_LEVEL is "loud"/],
  ])('refuses to start with %j', async (env, message) => {
    const { code, stderr } = await runKeelson(['serve', '--port', '0'], {
      env: { DATABASE_URL: await newFile(), ...env },
    });
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  it('knows loopback in its several spellings', () => {
    const local = ['localhost', '127.0.0.1', '127.8.9.1', '::1', '0:0:0:0:0:0:0:1', '::ffff:127.0.0.1'];
    expect([...local, '0.0.0.0', '::', '10.0.0.1', '127.0.0.1.example.com', ''].filter(isLoopback)).toEqual(local);
  });
});
