import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { idempotency, store } from 'keelson/store';
import type { Browser } from 'playwright-core';
import { build as buildWithVite } from 'vite';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { describeWithChromium, errorsOf, launchChromium } from '../support/chromium.js';
import { proxy, serveRaw, serveRelease } from './servers.js';

const entry = fileURLToPath(new URL('./shop-sdk.ts', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'keelson-bundle-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const expected = {
  version: '1.0.0',
  hasInstances: true,
  familyName: 'Berg',
  postalCode: '211 19',
  missing: 'not_found',
  lossy: 'lossy_downgrade',
};

// Both bundlers find `keelson/client` as a user's would: through the package's exports, in dist/.
async function esbuildBundle(platform: 'browser' | 'node'): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    platform,
    write: false,
  });
  return outputFiles[0]!.text;
}

async function viteBundle(): Promise<string> {
  const lib = { entry, formats: ['es' as const], fileName: () => 'sdk.js' };
  await buildWithVite({ configFile: false, logLevel: 'error', build: { lib, outDir: join(folder, 'vite') } });
  return readFileSync(join(folder, 'vite', 'sdk.js'), 'utf8');
}

it('works in a bundle for Node, and lets the process end', async () => {
  writeFileSync(join(folder, 'sdk.mjs'), await esbuildBundle('node'));
  const script = "import { visit } from './sdk.mjs'; console.log(JSON.stringify(await visit(process.argv[1])));";
  const command = ['--input-type=module', '--eval', script, await serveRelease('1.0.0')];
  // A timer of the default 30 s that was left behind would outlast this.
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: folder, timeout: 28_000 });
  expect(JSON.parse(stdout)).toEqual(expected);
});

it('has about the size that the docs give', async () => {
  const docs = readFileSync(new URL('../../docs/client.md', import.meta.url), 'utf8');
  const stated = Number(/(\d+) kB\s+gzipped/.exec(docs)?.[1]);
  const measured = gzipSync(await esbuildBundle('browser')).length / 1000;
  expect(Math.abs(measured - stated), `It has ${measured} kB gzipped.`).toBeLessThan(stated / 10);
});

describeWithChromium('in a page of another origin whose policy forbids eval', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  const main = `import { visit } from '/sdk.js';
    delete Crypto.prototype.randomUUID; // As on an insecure origin.
    const result = await visit(new URLSearchParams(location.search).get('api')).catch(String);
    const evaluates = await Promise.resolve().then(() => Function('return true')()).catch(() => false);
    document.body.appendChild(document.createElement('output')).textContent = JSON.stringify({ result, evaluates });`;

  it.each([
    ['esbuild', () => esbuildBundle('browser')],
    ['Vite', viteBundle],
  ])('a bundle by %s calls an older server', async (name, bundle) => {
    const scripts = new Map([
      ['/sdk.js', await bundle()],
      ['/main.js', main],
    ]);
    const site = await serveRaw((request, response) => {
      const script = scripts.get(request.url ?? '');
      response.setHeader('Content-Security-Policy', `default-src 'none'; script-src 'self'; connect-src ${api}/`);
      response.setHeader('Content-Type', script ? 'text/javascript; charset=utf-8' : 'text/html');
      response.end(script ?? '<!doctype html><body><script type="module" src="/main.js"></script>');
    });
    const plugins = [store({ url: `file:${join(folder, `${name}.db`)}` }), idempotency()];
    const wire = await proxy(await serveRelease('1.0.0', { cors: { origins: [new URL(site).origin] }, plugins }));
    const api = new URL(wire.url).origin;

    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const errors = errorsOf(page);
    await page.goto(`${site}?api=${wire.url}`);
    expect(JSON.parse(await page.innerText('output'))).toEqual({ result: expected, evaluates: false });
    expect(wire.calls.find(({ line }) => line === 'POST /customers 1.0.0')?.key).toMatch(/^[\da-f]{32}$/);
    // Chromium logs every refusal: here the version's and the missing customer's.
    expect(errors.filter((error) => !/status of 40[04]/.test(error))).toEqual([]);
  });
});
