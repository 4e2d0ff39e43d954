import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { describeWithChromium, errorsOf, launchChromium } from '../support/chromium.js';
import { markup, mounted, notesApi } from './notes-api.js';

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

describeWithChromium('the docs page, below a prefix', () => {
  let browser: Browser;
  let server: Awaited<ReturnType<typeof mounted>>;
  beforeAll(async () => {
    server = await mounted(notesApi());
    browser = await launchChromium();
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  async function open(path: string, options = {}) {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    page.setDefaultTimeout(90_000);
    const errors = errorsOf(page);
    const requested: string[] = [];
    page.on('request', (request) => requested.push(request.url()));
    const response = await page.goto(server.url + path);
    return { page, errors, requested, response };
  }

  it('switches version and makes a real call with credentials, under a strict policy and without an error', async () => {
    const { page, errors, requested, response } = await open('/api/docs');
    expect(response?.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
    await page.getByRole('link', { name: 'Reference' }).click();
    await page.getByLabel('Version', { exact: true }).selectOption('2.0.0');
    await page.getByRole('heading', { name: 'Reference for 2.0.0' }).waitFor();
    await page.getByRole('button', { name: 'Set credentials' }).click();
    await page.getByLabel('X-Key').fill('red');
    await page.keyboard.press('Enter');
    await page.locator('[data-path="/api/RedOnly"]').waitFor();

    await page.locator('[data-path="/notes"]').click();
    await page.locator('textarea').fill(JSON.stringify({ body: markup }));
    const answered = page.waitForResponse(`${server.url}/notes`);
    await page.getByRole('button', { name: 'Execute' }).click();
    expect((await answered).headers()['api-version']).toBe('2.0.0');
    const shown = await page.locator('.live-responses-table .highlight-code code').innerText();
    expect(JSON.parse(shown)).toEqual({ body: markup, author: 'red' });

    expect(await page.locator('.opblock-description').first().innerText()).toBe(markup);
    expect(await page.locator('#injected, img[src=x], a[href^="https:"]').count()).toBe(0);
    expect(requested.filter((url) => !url.startsWith(`${server.url}/`) && !/^(data|blob):/.test(url))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it('shows statuses and what to change, as text, on a dark phone and by keyboard', async () => {
    const { page, errors } = await open('/api/docs/', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await page.locator('h1').innerText()).toBe(`${markup} API`);
    expect(await page.locator('.timeline .badge').allTextContents()).toEqual(['Retired', 'Supported', 'Latest']);
    expect(await page.locator('.matrix tbody tr:not(.group) td').allTextContents()).toEqual([
      'Added',
      'Unchanged',
      'Breaking',
    ]);
    expect(await page.getByRole('button', { name: 'Dark theme' }).getAttribute('aria-pressed')).toBe('true');
    expect(await width()).toBe(360);

    await page.getByRole('link', { name: 'Breaking' }).press('Enter');
    await page.getByLabel('From').press('ArrowDown');
    await page.getByRole('heading', { name: 'From 1.0.0 to 3.0.0' }).waitFor();
    expect(await page.evaluate(() => document.activeElement?.id)).toBe('pick-from');
    expect(await page.locator('[data-message=Note] code').allTextContents()).toEqual(['body', 'text', 'body', 'text']);
    expect(await width()).toBe(360);
    expect(await page.locator('#injected').count()).toBe(0);
    expect(errors).toEqual([]);

    await page.getByRole('button', { name: 'Credentials' }).press('Enter');
    await page.getByLabel('X-Key').fill('wrong');
    await page.keyboard.press('Enter');
    expect(await page.getByRole('alert').innerText()).toBe(`Not a key: ${markup}`);
  });
});
