import { chromium, type Browser, type Page } from 'playwright-core';
import { describeIfInstalled, findProgram } from './installed.js';

const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map((name) => findProgram(name)).find(Boolean);

/** A `describe` for tests that need a browser. */
export const describeWithChromium = describeIfInstalled('Chromium', executablePath !== undefined);

/** Starts a headless Chromium. End it with `close()`. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath });
}

/** A list that fills with the page's console errors and uncaught exceptions. A CSP violation is a console error. */
export function errorsOf(page: Page): string[] {
  const errors: string[] = [];
  page.on('console', (message) => void (message.type() === 'error' && errors.push(message.text())));
  page.on('pageerror', (error) => errors.push(error.message));
  return errors;
}
