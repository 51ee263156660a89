import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { button, detail, editor, expectSoon, expectText, replaceText, rows, useBrowser } from './browser.js';

const open = useBrowser();

const title = (page) => detail(page).locator('> header h2');
const chosen = (page) => page.getByRole('listbox').getByRole('option', { selected: true }).locator('.main');
const expectFocus = (page, selector) => page.locator(`${selector}:focus`).waitFor();
const LIST = '[role=listbox]';

async function openCalls(options) {
  const server = await serve({ path: '/:any' });
  for (const path of ['/tea-4', '/tea-3', '/coffee-2', '/coffee-1']) await server.call(path);
  const page = await open(server, '', options);
  await expectSoon(() => rows(page).count()).toBe(4);
  return page;
}

test('in a narrow window the arrows move through the list, and Enter and Esc go in and out', async () => {
  const page = await openCalls({ viewport: { width: 800, height: 700 } });
  await page.getByRole('listbox').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  await expectText(chosen(page)).toBe('/coffee-2');
  await page.keyboard.press('Enter');
  await expectText(title(page)).toBe('GET /coffee-2');
  await expectFocus(page, '.detail-content');
  await page.keyboard.press('j');
  await expectText(title(page)).toBe('GET /tea-3');
  await page.keyboard.press('Escape');
  await expectFocus(page, LIST);
  await page.keyboard.press('ArrowDown');
  await expectText(chosen(page)).toBe('/tea-4');
  await rows(page).first().click();
  await expectFocus(page, '.detail-content');
});

test('closing a detail keeps the place in the list', async () => {
  const page = await openCalls();
  await rows(page).nth(1).click();
  await expectText(title(page)).toBe('GET /coffee-2');
  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowDown');
  await expectText(title(page)).toBe('GET /tea-3');
  await button(page, 'Close').click();
  await expectFocus(page, LIST);
  await page.keyboard.press('ArrowDown');
  await expectText(title(page)).toBe('GET /tea-4');
});

test('the down arrow goes from a search straight to its results', async () => {
  const page = await openCalls();
  await page.keyboard.press('/');
  await page.keyboard.type('tea');
  await page.keyboard.press('ArrowDown');
  await expectSoon(() => rows(page).count()).toBe(2);
  await expectFocus(page, LIST);
  await page.keyboard.press('ArrowDown');
  await expectText(title(page)).toBe('GET /tea-3');
});

test('focus and the place in the list outlast adding and deleting a mock', async () => {
  const page = await open(
    await serve(['a', 'b', 'c'].map((name) => ({ name, path: `/${name}` }))),
    '#/mocks',
  );
  await rows(page).first().waitFor();
  await page.keyboard.press('n');
  await button(page, 'Add mock').click();
  await expectText(title(page)).toBe('hello');
  await editor(page).waitFor();
  await expectFocus(page, '.detail-content');

  await page.keyboard.press('n');
  await expectText(title(page)).toBe('New mock');
  await replaceText(editor(page), 'name: typed\npath: /typed');
  await page.keyboard.press('ControlOrMeta+s');
  await expectText(title(page)).toBe('typed');
  await expectFocus(page, '.cm-content');

  await rows(page).nth(1).click();
  await expectText(title(page)).toBe('b');
  await button(page, 'Delete').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await expectSoon(() => rows(page).count()).toBe(4);
  await expectFocus(page, LIST);
  expect(await detail(page).count()).toBe(0);
  await page.keyboard.press('ArrowDown');
  await expectText(title(page)).toBe('c');
});
