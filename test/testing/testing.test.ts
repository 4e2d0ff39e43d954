import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as v from 'class-validator';
import { change, createApi, Handles, Message, type Api, type Container } from 'keelson';
import { createTestApi, testContracts } from 'keelson/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchProject } from '../cli/scratch-project.js';
import { modelWith } from '../compatibility/samples/samples-of.js';
import { taking, versionsWith } from '../compatibility/verify/api-with.js';

describe('createTestApi', () => {
  abstract class Words {
    abstract readonly hello: string;
  }
  class Greeting {
    @v.IsString() text!: string;
  }
  @Message('Greet')
  class Greet {
    static readonly returns = Greeting;
  }
  @Handles(Greet)
  class GreetHandler {
    constructor(private readonly words: Words) {}
    handle(): Greeting {
      return { text: this.words.hello };
    }
  }
  const saying = (hello: string) => (container: Container) => void container.register(Words, { value: { hello } });
  const start = vi.fn();
  const api = createApi({
    title: 'Greeter',
    versions: versionsWith([change(Greeting, 'Why.').renamed('words', 'text')]),
    handlers: [GreetHandler],
    plugins: [{ name: 'database', register() {}, start }],
    services: saying('hello'),
    tenants: { fr: { services: saying('salut') } },
  });

  async function greet(copy: Api, version: string, tenant?: string): Promise<unknown> {
    onTestFinished(() => copy.close());
    return (await copy.dispatch({ message: 'Greet', version, caller: { id: 'me', tenant } })).body;
  }

  it('calls any version with a service replaced, for tenants too, and plugins left out', async () => {
    const copy = createTestApi(api, { services: saying('test'), plugins: [] });
    expect(await greet(copy, '1.0.0')).toEqual({ words: 'test' });
    expect(await greet(copy, '2.0.0', 'fr')).toEqual({ text: 'test' });
    expect(start).not.toHaveBeenCalled();
  });

  it('leaves the original as it was', async () => {
    createTestApi(api, { services: saying('test') });
    expect(await greet(createTestApi(api), '2.0.0', 'fr')).toEqual({ text: 'salut' });
  });

  it('keeps an option that is given as undefined', async () => {
    expect(await greet(createTestApi(api, { handlers: undefined }), '2.0.0')).toEqual({ text: 'hello' });
  });
});

describe('testContracts', () => {
  async function testsOf(api: Api, released: string): Promise<(() => void)[]> {
    const tests: (() => void)[] = [];
    await testContracts(api, { released, seed: 7, test: (_, run) => tests.push(run) });
    return tests;
  }

  it('fails each test with the report of its command', async () => {
    const Send = modelWith(v.MaxLength(3));
    const api = taking(Send, [change(Send, 'Why.').replaced(modelWith(v.MaxLength(4)), ['value'])]);
    const [checks, verifies] = await testsOf(api, scratchProject({ '1.0.0.json': '{' }).root);
    expect(checks).toThrow(/1\.0\.0\.json/);
    expect(verifies).toThrow(/\{"value": "aaaa"\}.*--seed 7/s);
  });

  it('warns of what it passes without having tested', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const api = taking(modelWith(v.IsInt(), v.Min(2), v.Max(1)));
    for (const run of await testsOf(api, join(scratchProject({}).root, 'released'))) run();
    expect(warn.mock.calls.join()).toMatch(/Nothing is frozen.*Not verified:\s+Model.value/s);
  });

  it('works under node:test, through require, where vitest is not installed', async () => {
    const { root } = scratchProject({}, { swc: false });
    rmSync(join(root, 'node_modules', 'vitest'));
    mkdirSync(join(root, 'test'));
    writeFileSync(
      join(root, 'test', 'contracts.cjs'),
      `const { createApi, version } = require('keelson');
      const { testContracts } = require('keelson/testing');
      const api = createApi({ title: 'T', versions: [version('1.0.0', { released: '2025-01-01' })], handlers: [] });
      testContracts(api, { test: require('node:test').test });
      testContracts(api).catch((error) => console.log(error.message));`,
    );
    const args = ['--test-reporter=tap', 'test/contracts.cjs'];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, env: {} });
    expect(stdout).toContain('# pass 2');
    expect(stdout).toContain('npm install vitest');
  });
});
