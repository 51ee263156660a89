import { Agent } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  button,
  detail,
  editor,
  expectSoon,
  expectText,
  linesOf,
  link,
  replaceText,
  rows,
  useBrowser,
} from './browser.js';

const open = useBrowser();

const MARKUP = `"'><img/src=x/onerror=alert(1)><blink>`;
const MOST_ELEMENTS = 1500;

const countElements = (page) => page.locator('*').count();

test('markup in requests, names, state and errors stays text', async () => {
  const literal = JSON.stringify(MARKUP);
  const server = await serve([
    {
      name: MARKUP,
      path: '/throws',
      scenario: { name: MARKUP, newState: MARKUP },
      response: `() => { console.log(${literal}); throw new Error(${literal}); }`,
    },
    { path: '/state', response: `(req, { state }) => { state[${literal}] = 1; }` },
  ]);
  await server.call('/throws');
  await server.call('/state');
  await server.call(`/throws${MARKUP}`, {
    headers: { 'x-note': MARKUP, 'content-type': 'text/html' },
    body: MARKUP,
  });
  const page = await open(server, '#/calls/3');
  const expectAsText = async (locator) => {
    await expectText(locator).toContain(MARKUP);
    expect(await page.locator('blink, img:not([src="dashboard/icon.svg"])').count()).toBe(0);
  };

  await expectAsText(rows(page).first().locator('.main'));
  await expectAsText(detail(page).locator('.head p', { hasText: 'x-note' }));
  await expectAsText(editor(page, 'Request body'));
  await rows(page).last().click();
  await expectAsText(page.getByRole('list', { name: 'Errors' }));
  await expectAsText(page.getByRole('list', { name: 'Console' }));
  await link(detail(page), MARKUP).click();
  await replaceText(editor(page), `${literal}: 1`);
  await expectAsText(rows(page).locator('.name'));
  await expectText(page.getByRole('alert')).toContain('<blink>');
  await button(page, 'Delete').click();
  await expectAsText(page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  for (const view of ['Scenarios', 'State']) {
    await link(page, view).click();
    await expectAsText(page.locator(`.list.${view.toLowerCase()}`));
  }
});

test('the page asks for the token, and sends it only in the Authorization header', async () => {
  const token = 's3cret-é€';
  const server = await serve([], { token });
  const page = await open(server, '#/mocks');
  const addresses = [];
  page.on('request', (sent) => addresses.push(sent.url()));

  await page.getByLabel('Token').fill('wrong');
  await page.keyboard.press('Enter');
  await expectText(page.getByRole('alert')).toContain('not this server’s token');
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
  await page.getByText('No mocks yet').waitFor();
  await page.reload();
  await expectText(page.getByRole('status')).toBe('Live');

  expect([...addresses, page.url()].join()).not.toContain('s3cret');
  expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });
});

test('the page reconnects after a restart, and shows the new server', async () => {
  const first = await serve({ path: '/before' });
  await first.call('/before');
  const page = await open(first, '#/calls/1');
  await expectText(detail(page)).toContain('/before');
  await first.close();
  await expectText(page.getByRole('status')).toBe('Reconnecting');

  const second = await serve([{ path: '/after' }, { path: '/other' }], { controlPort: first.controlPort });
  await second.call('/after');
  await expectText(page.getByRole('status')).toBe('Live');
  await expectText(rows(page).locator('.main')).toBe('/after');
  await expectText(detail(page)).toContain('earlier run');
  await expectText(page.locator('nav .count')).toBe('2');

  await second.close();
  await serve([], { controlPort: first.controlPort, token: 'now-locked' });
  await page.getByLabel('Token').waitFor();
});

test('the keyboard alone reaches rows, details, views and search', async () => {
  const server = await serve({ name: 'tea', path: '/tea' });
  for (const path of ['/one', '/two']) await server.call(path);
  const page = await open(server);
  const title = detail(page).getByRole('heading', { level: 2 });
  const focused = page.locator(':focus');
  await rows(page).first().waitFor();

  await page.keyboard.press('j');
  await expectText(title).toBe('GET /two');
  await page.keyboard.press('ArrowDown');
  await expectText(title).toBe('GET /one');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  expect(
    await focused.evaluate((element) => [
      !!element.closest('.detail'),
      getComputedStyle(element).outlineStyle,
    ]),
  ).toEqual([true, 'solid']);
  await page.keyboard.press('Escape');
  await expectSoon(() => focused.getAttribute('role')).toBe('listbox');
  expect(await detail(page).count()).toBe(0);

  await page.keyboard.press('n');
  await expectSoon(() => focused.getAttribute('aria-label')).toBe('Mock definition');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Tab');
  expect(await focused.getAttribute('aria-label')).toBe('Start from a recorded call');
  await focused.blur();
  await page.keyboard.press('/');
  await page.keyboard.type('n1');
  await page.getByText('No mock fits').waitFor();
  await focused.blur();
  await page.keyboard.press('3');
  await page.getByText('No scenarios yet').waitFor();
});

test('the theme follows the system until it is switched', async () => {
  const page = await open(await serve(), '', { colorScheme: 'dark' });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await expectSoon(background).toBe('rgb(21, 23, 28)');
  await button(page, 'Use the light theme').click();
  await page.reload();
  await expectSoon(background).toBe('rgb(255, 255, 255)');
});

test('a narrow window shows the list or the detail, and never scrolls sideways', async () => {
  const server = await serve({ name: 'tea', path: '/tea' });
  await server.call(`/${'long'.repeat(200)}`, { body: 'x'.repeat(2000) });
  const page = await open(server, '', { viewport: { width: 375, height: 700 } });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await rows(page).click();
  await editor(page, 'Request body').waitFor();
  expect([await width(), await page.getByRole('listbox').isVisible()]).toEqual([375, false]);
  await button(page, 'Close').click();
  await rows(page).waitFor();
  expect(await width()).toBe(375);
});

test(
  '10,000 calls can be followed, scrolled and searched in a small document',
  { timeout: 180_000 },
  async () => {
    const server = await serve({ path: '/item/:id' });
    const page = await open(server);
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    for (let id = 1; id <= 10_000; id++) await server.call(`/item/${id}.`, { agent });
    await expectText(page.locator('.list-pane > footer')).toBe('10,000 calls');
    await expectText(rows(page).first()).toContain('/item/10000.');

    await expectSoon(async () => {
      await page.getByRole('listbox').press('End');
      return rows(page).last().textContent();
    }).toContain('/item/1.');
    expect(await countElements(page)).toBeLessThan(MOST_ELEMENTS);

    await server.call('/item/newest');
    await button(page, 'Show new calls').click();
    await expectText(rows(page).first()).toContain('/item/newest');
    await expectText(page.locator('.list-pane > footer')).toBe('10,001 calls · 1 not kept in the journal');
    await page.getByRole('searchbox').fill('/item/4321.');
    await expectText(rows(page).locator('.main')).toBe('/item/4321.');
  },
);

test('5,000 mocks can be opened, edited and searched in a small document', { timeout: 180_000 }, async () => {
  const server = await serve(
    Array.from({ length: 5000 }, (_, at) => ({ name: `mock-${at}`, path: `/m/${at}` })),
  );
  const page = await open(server, '#/mocks/mock-4321');
  await expectText(page.getByRole('listbox').getByRole('option', { selected: true })).toContain('mock-4321');
  await expectSoon(() => linesOf(editor(page))).toContain('/m/4321');
  expect(await countElements(page)).toBeLessThan(MOST_ELEMENTS);

  await replaceText(editor(page), 'name: mock-4321\npath: /m/4321\nbody: edited');
  await button(page, 'Save').click();
  await page.getByText('Saved mock-4321').waitFor();
  expect((await server.call('/m/4321')).text).toBe('edited');
  await page.getByRole('searchbox').fill('/m/4321');
  await expectText(rows(page).locator('.hits')).toBe('1');
});
