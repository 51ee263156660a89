import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium.js';

/**
 * Gives `open(server, hash, contextOptions)`, which opens the dashboard in a fresh profile. The test then
 * also fails if the page throws, breaks its security policy, or asks anything of another origin.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async function open({ controlUrl }, hash = '', options = {}) {
    const context = await browser.newContext({
      viewport: { width: 1400, height: 900 },
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    });
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    // Chromium itself tries to add a style attribute when text is typed over a selection; nothing needs it.
    await page.exposeFunction('reportViolation', (rule) => rule === 'style-src-attr' || faults.push(rule));
    await page.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) =>
        window.reportViolation(event.effectiveDirective),
      ),
    );
    context.on('request', (sent) => new URL(sent.url()).origin === controlUrl || faults.push(sent.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${controlUrl}/${hash}`);
    return page;
  };
}

export const rows = (page) => page.getByRole('listbox').getByRole('option');
export const detail = (page) => page.getByRole('region', { name: 'Detail' });
export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const link = (within, name) => within.getByRole('link', { name, exact: true });
export const editor = (page, name = 'Mock definition') => page.getByRole('textbox', { name, exact: true });

/** Assertions on an element's text, which wait for the page to catch up. */
export const expectText = (locator) => expectSoon(async () => (await locator.allTextContents()).join('\n'));
export const expectSoon = (read) => expect.poll(read, { timeout: 30_000, interval: 50 });

export const linesOf = async (code) => (await code.locator('.cm-line').allTextContents()).join('\n');

/** As a paste, so that the editor adds no indentation or brackets. */
export async function replaceText(code, text) {
  await code.press('ControlOrMeta+a');
  await code.page().keyboard.insertText(text);
}
