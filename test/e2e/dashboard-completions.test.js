import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { editor, expectText, replaceText, useBrowser } from './browser.js';

const open = useBrowser();

test("the editor completes the sandbox's names in a script, unless the mock has its own", async () => {
  const server = await serve({ name: 'tea', body: 'a' });
  const page = await open(server, '#/mocks/tea');
  const offers = page.locator('.cm-completionLabel');
  const type = async (before, typed) => {
    await replaceText(editor(page), before);
    await page.keyboard.type(typed);
  };

  await type('response: () => ', 'structuredC');
  await expectText(offers).toBe('structuredClone');
  await type('response: |\n  req => req.wsse', '.ch');
  await expectText(offers).toBe('check');
  await type('imports: { jwt: ./own.ts }\nresponse: (req, context) => context.jwt', '.ver');
  await expectText(offers).toBe('verify');

  await type('imports: { jwt: ./own.ts }\nresponse: () => jwt', '.ver');
  await page.keyboard.press('Control+Space');
  // A list would open within the editor's delay of 100 ms.
  await page.waitForTimeout(500);
  expect(await offers.count()).toBe(0);
});
