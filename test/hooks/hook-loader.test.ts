import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Container, HookRepository, ProjectError } from 'keelson';
import { afterAll, describe, expect, it } from 'vitest';
import { Journal } from './fixtures/plugged/audit.js';
import * as metrics from './fixtures/plugged/metrics.js';

const plugged = new URL('./fixtures/plugged/', import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'keelson hooks-'));
afterAll(() => rmSync(folder, { recursive: true }));

const moduleAt = (name: string) => relative(folder, fileURLToPath(new URL(name, plugged)));
const audit = { name: 'AuditHook', module: moduleAt('audit.js') };
const count = { name: 'metrics-count', module: moduleAt('metrics') };
const namesIn = (hooks: HookRepository) =>
  hooks
    .get()
    .map(({ name }) => name)
    .sort();

function arrange(lazy = false) {
  const journal: string[] = [];
  return {
    journal,
    hooks: new HookRepository({ lazy, container: new Container().register(Journal, { value: journal }) }),
  };
}

function save(content: object | string, name = 'hooks.json'): string {
  const isRaw = typeof content === 'string' || content instanceof Buffer;
  writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  return join(folder, name);
}

describe('addFrom', () => {
  it.each([
    [undefined, ['audit', 'metrics-count', 'metrics-field', 'metrics-timing']],
    ['audit', ['audit']],
    ['TimingHook', ['metrics-timing']],
    [/^metrics-[ct]/g, ['metrics-count', 'metrics-timing']],
    [
      ['audit', 'AuditHook', /Field/],
      ['audit', 'metrics-field'],
    ],
    [(name: string) => name !== 'audit', ['metrics-count', 'metrics-field', 'metrics-timing']],
  ])('takes from a folder each hook that matches %o, once', async (names, expected) => {
    const { hooks } = arrange();
    expect(await hooks.addFrom(plugged, names)).toBe(expected.length);
    expect(namesIn(hooks)).toEqual(expected);
  });

  it.each([
    metrics,
    new URL('metrics.js', plugged),
    `${plugged.href}metrics.ts`,
    'test/hooks/fixtures/plugged/metrics',
  ])('takes a module itself, its URL or its path (%#)', async (source) =>
    expect(await arrange().hooks.addFrom(source)).toBe(3),
  );

  it('passes over declarations, tests, other files and the source of compiled files', async () => {
    const mixed = mkdtempSync(join(folder, 'mixed'));
    writeFileSync(join(mixed, 'a.mjs'), "export const hook = { name: 'a', invoke() {} };");
    for (const name of ['a.mts', 'a.d.ts', 'a.test.mjs', 'a.mjs.map', '._a.mjs']) writeFileSync(join(mixed, name), '?');
    expect(await arrange().hooks.addFrom(mixed)).toBe(1);
  });

  it('leaves a lazy class unmade if its class name matches, and disposes of one made only to be asked', async () => {
    const { hooks, journal } = arrange(true);
    await hooks.addFrom(plugged, 'AuditHook');
    expect(journal).toEqual([]);
    await hooks.addFrom(plugged, 'metrics-timing');
    expect(journal).toEqual(['made audit', 'disposed audit']);
  });

  it('matches a name however its accents were saved', async () => {
    const hook = { name: 'pr\u00fcfung', invoke() {} };
    expect(await arrange().hooks.addFrom({ hook }, 'pru\u0308fung')).toBe(1);
  });

  it('says what is there when nothing matches', async () => {
    await expect(arrange().hooks.addFrom(plugged, 'audti')).rejects.toThrow(/matches "audti". It has "audit"/);
    await expect(arrange().hooks.addFrom(plugged, /fault/)).rejects.toThrow('No hook there matches /fault/');
    await expect(arrange().hooks.addFrom({ port: 80 })).rejects.toThrow('exports no hook');
  });
});

describe('load', () => {
  const repositories = {
    default: { enabled: true, hooks: [audit, count] },
    quiet: { hooks: [count] },
    off: { enabled: false, hooks: [{ name: 'gone', module: './gone.js' }] },
  };
  const listed = Object.entries(repositories).map(([name, repository]) => ({ name, ...repository }));

  it.each([[repositories], [listed]])(
    'takes default, or the named one, or nothing if disabled (%#)',
    async (repositories) => {
      const file = save({ $comment: 'Passed over.', repositories });
      const { hooks, journal } = arrange(true);
      expect(await hooks.load(file)).toBe(2);
      expect(journal).toEqual([]);
      expect(await hooks.load(pathToFileURL(file), 'quiet')).toBe(1);
      expect(await hooks.load(file, 'off')).toBe(0);
      expect(namesIn(hooks)).toEqual(['audit', 'metrics-count', 'metrics-count']);
      expect(hooks.get('AuditHook')).toHaveLength(1);
      await expect(hooks.load(file, 'toString')).rejects.toThrow('the file has "default", "quiet", "off"');
    },
  );

  const windows = { repositories: { für: { hooks: [{ ...audit, module: audit.module.replaceAll('/', '\\') }] } } };
  const marked = `\uFEFF${JSON.stringify(windows, null, 2).replaceAll('\n', '\r\n')}`;
  it.each([
    ['UTF-8', Buffer.from(marked)],
    ['UTF-16LE', Buffer.from(marked, 'utf16le')],
    ['UTF-16BE', Buffer.from(marked, 'utf16le').swap16()],
  ])('reads %s with a byte-order mark and backslashes', async (_, bytes) => {
    expect(await arrange().hooks.load(save(bytes), 'für')).toBe(1);
  });

  it.each([
    ['{\n"repositories": {},\n}', 'not valid JSON at line 3'],
    ['', 'not valid JSON'],
    [Buffer.from('{"für": 1}', 'latin1'), 'Save it as UTF-8'],
    ['null', 'top level:\n  Expected { "repositories"'],
    [{ repositories: { default: [] } }, 'repositories.default:\n  Expected'],
    [{ repositories: { default: { enabled: 'false', hooks: [] } } }, 'default.enabled:\n  Write true or false'],
    [{ repositories: { default: { enable: false, hooks: [] } } }, '"enable" means nothing here'],
    [{ repositories: { default: {} } }, 'default.hooks:\n  Expected a list'],
    [{ repositories: { default: { hooks: [audit, null] } } }, 'hooks[1]:\n  It needs a "name"'],
    [{ repositories: { default: { hooks: [{ name: 'a' }] } } }, 'hooks[0] ("a"):\n  It needs a "module"'],
    [{ repositories: [{ hooks: [] }] }, 'repositories[0]:\n  A repository in a list'],
    [{ repositories: [listed[0], listed[0]] }, 'another repository named "default"'],
  ])('names the fault in a malformed file (%#)', async (content, fault) => {
    const loading = arrange().hooks.load(save(content));
    await expect(loading).rejects.toThrow(ProjectError);
    await expect(loading).rejects.toThrow(fault);
  });

  it('names every entry that cannot be loaded, and adds none', async () => {
    save('throw new Error("boom");', 'broken.mjs');
    const faulty = [
      { name: 'a', module: './gone.js' },
      { name: 'b', module: './broken.mjs' },
      { ...count, name: 'c' },
    ];
    const { hooks, journal } = arrange();
    await expect(hooks.load(save({ repositories: { default: { hooks: [audit, ...faulty] } } }))).rejects.toMatchObject({
      faults: [
        expect.stringMatching(/hooks.json, repositories.default.hooks\[1\] \("a"\):\n.*no module or folder/),
        expect.stringMatching(/hooks\[2\] \("b"\):\n.*boom/),
        expect.stringMatching(/hooks\[3\] \("c"\):\n.*No hook there matches "c"/),
      ],
    });
    expect([hooks.size, journal]).toEqual([0, ['made audit', 'disposed audit']]);
  });

  it('names a file that is not there', async () => {
    await expect(arrange().hooks.load(join(folder, 'none.json'))).rejects.toThrow(/none.json:\n.*could not be read/);
  });
});
