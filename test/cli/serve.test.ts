import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { greeter, greeting, scratchProject } from './scratch-project.js';

const api = greeter['service/api.ts'];

describe('keelson', () => {
  it.each([
    [['--help'], 0, /serve/],
    [['--version'], 0, /^\d+\.\d+\.\d+/],
    [[], 2, /Usage/],
    [['sevre'], 2, /Did you mean serve/],
    [['serve', '--prot', '1'], 2, /unknown option/],
    [['serve', '--port', '80a'], 2, /0 to 65535/],
  ])('called with %j exits %i', async (args, status, output) => {
    expect(await scratchProject({}).start(args).ended).toEqual({ status, output: expect.stringMatching(output) });
  });
});

describe('keelson serve', () => {
  it.each(['SIGTERM', 'SIGINT'] as const)(
    'prints a request that works, and on %s closes and exits 0',
    async (signal) => {
      const lingering =
        "[{ name: 'p', register() {}, start() { setInterval(() => {}, 1e3) }, stop() { console.log('stopped') } }]";
      const server = scratchProject({ ...greeter, 'service/api.ts': api.replace('[];', lingering + ';') }).start([
        'serve',
      ]);
      const discovery = await fetch(await server.printed(/curl (\S+)\n/));
      expect(await discovery.json()).toMatchObject({ title: 'Greeter' });
      server.child.kill(signal);
      expect(await server.ended).toEqual({ status: 0, output: expect.stringMatching(/stopped\n$/) });
    },
  );

  it("prints the file's own example, and shows the file its flags as HOST and PORT", async () => {
    const example = `
      const seen = process.env.HOST + ' ' + process.env.PORT;
      export const example = (url: string) => 'curl ' + url + '/greet # ' + seen;`;
    const project = scratchProject({ ...greeter, 'service/api.ts': api + example });
    const server = project.start(['serve', '--host', '127.0.0.1', '--port', '0'], {
      env: { HOST: 'unused', PORT: '1' },
    });
    expect(await server.printed(/curl (\S+)\/greet # 127.0.0.1 0\n/)).toBe(await server.url());
  });

  it('says that a port is taken', async () => {
    const taken = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void taken.close());
    await once(taken, 'listening');
    const { port } = taken.address() as AddressInfo;
    expect(await scratchProject(greeter).start(['serve'], { env: { PORT: String(port) } }).ended).toEqual({
      status: 1,
      output: expect.stringMatching(new RegExp(`^Port ${port} .* in use.*--port.\n$`)),
    });
  });

  it('with --watch outlives a fault, serves the mended project, and leaves no process behind', async () => {
    const project = scratchProject(greeter);
    const server = project.start(['serve', '--watch']);
    expect(await greeting(await server.url())).toBe('hello');

    project.write('service/words/index.ts', 'export class {{');
    await server.printed(/syntax error[^]*Waiting for a change/);
    project.write('service/words/index.ts', greeter['service/words/index.ts'].replace("'hello'", "'salut'"));
    const url = await server.printed(/Waiting for a change[^]*Listening on (\S+)\n/);
    expect(await greeting(url)).toBe('salut');

    server.child.kill('SIGTERM');
    expect((await server.ended).status).toBe(0);
    await expect(greeting(url)).rejects.toThrow();
  });
});
