import { expect, test } from 'vitest';
import { MockwrightClient } from '../../src/index.js';
import { send, serve } from '../support/server.js';
import { button, expectText, link, rows, useBrowser } from './browser.js';

const open = useBrowser();

test('the page switches to a space, shows its calls alone, and says when it has ended', async () => {
  const server = await serve({ path: '/:any' });
  await server.call('/outside');
  const page = await open(server);
  await expectText(rows(page)).toContain('/outside');

  const space = await new MockwrightClient(server.controlUrl).createSpace({ name: '<b>checkout' });
  await send(`${space.url}/inside`);
  await page.getByRole('combobox', { name: 'Space' }).selectOption({ label: '<b>checkout' });
  await expectText(rows(page)).toMatch(/^(?!.*outside).*\/inside/s);
  await rows(page).click();
  await button(page, 'Copy as cURL').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(`${space.url}/inside`);

  await space.close();
  await link(page, 'Go to the server.').click();
  await expectText(rows(page)).toContain('/outside');
});
