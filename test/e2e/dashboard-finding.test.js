import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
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

const paths = (page) => rows(page).locator('.main').allTextContents();
const title = (page) => detail(page).locator('> header h2');
const tab = (page, name) => page.getByRole('navigation').getByRole('link', { name });

async function restart(server, ...called) {
  await server.close();
  const next = await serve([], { controlPort: server.controlPort });
  for (const path of called) await next.call(path);
  return next;
}

test('a call of an earlier run is not taken for the one that has its id now', async () => {
  const first = await serve();
  await first.call('/old');
  const page = await open(first, '#/calls/1');
  await expectText(title(page)).toBe('GET /old');
  const oldLink = page.url();

  const second = await restart(first);
  await expectText(detail(page)).toContain('earlier run');
  await second.call('/new');
  await expectSoon(() => paths(page)).toEqual(['/new']);
  await expectText(detail(page)).toContain('earlier run');
  expect(await page.getByRole('listbox').getByRole('option', { selected: true }).count()).toBe(0);
  await rows(page).click();
  await expectText(title(page)).toBe('GET /new');
  await page.goto(oldLink);
  await page.reload();
  await expectText(detail(page)).toContain('earlier run');
});

test('a link to an id shows its call as soon as there is one', async () => {
  const server = await serve();
  const page = await open(server, '#/calls/1');
  await expectText(page.getByRole('status')).toBe('Live');
  await expectText(detail(page)).toContain('holds no call 1');
  await server.call('/unrelated');
  await expectText(title(page)).toBe('GET /unrelated');
});

test('a draft made from a call stays with that call after a restart', async () => {
  const first = await serve();
  await first.call('/old');
  const page = await open(first, '#/mocks?new=mock&call=1');
  await expectSoon(() => linesOf(editor(page))).toContain('/old');
  await replaceText(editor(page), 'path: /my-draft');
  const draftLink = page.url();

  await tab(page, 'Calls').click();
  await restart(first, '/new');
  await expectSoon(() => paths(page)).toEqual(['/new']);
  await rows(page).click();
  await link(page, 'Create a mock from this call').click();
  await expectSoon(() => linesOf(editor(page))).toContain('path: /new');

  await page.goto(draftLink);
  await expectSoon(() => linesOf(editor(page))).toBe('path: /my-draft');
  await expectText(detail(page)).toContain('earlier run');
  expect(await page.getByLabel('Path and query').inputValue()).toBe('');
});

test('a paused, filtered list of a full journal notices a new call, and shows it on Resume', async () => {
  const server = await serve([], { limits: { journalEntries: 3 } });
  for (const id of [1, 2, 3]) await server.call(`/tea/${id}`);
  const page = await open(server, '#/calls?method=GET');
  await expectText(page.getByRole('status')).toBe('Live');
  await expectSoon(() => paths(page)).toHaveLength(3);
  await button(page, 'Pause').click();
  await server.call('/tea/4');
  await button(page, 'Show new calls').waitFor();
  expect(await paths(page)).toEqual(['/tea/3', '/tea/2', '/tea/1']);
  await button(page, 'Resume').click();
  await expectSoon(() => paths(page)).toEqual(['/tea/4', '/tea/3', '/tea/2']);
});

test('search finds what the page shows, in calls and in mocks', async () => {
  const server = await serve([
    { name: 'tea', method: ['GET', 'PUT'], path: '/tea' },
    { name: 'coffee', path: '/coffee' },
  ]);
  await server.call('/json', { body: '{"invoice":"INV\\/88"}' });
  await server.call('/query?invoice=INV%2F88');
  await server.call('/xml', { body: '<id>A-17</id>', headers: { 'Content-Type': 'text/xml' } });
  const page = await open(server);
  const expectFound = async (sought, found) => {
    await page.getByRole('searchbox').fill(sought);
    await expectSoon(() => paths(page)).toEqual(found);
  };
  await expectFound(' A-17 ', ['/xml']);
  await expectFound('INV/88', ['/query?invoice=INV%2F88', '/json']);
  await expectFound('content-type: text/xml', ['/xml']);
  await tab(page, 'Mocks').click();
  await page.getByRole('listbox', { name: 'Mocks' }).waitFor();
  await expectFound(' coffee ', ['/coffee']);
  await expectFound('GET, PUT', ['/tea']);
});

test('a server that is suspended is not called live', async () => {
  const server = await serveCli();
  const page = await open(server);
  await expectText(page.getByRole('status')).toBe('Live');
  server.child.kill('SIGSTOP');
  await expectText(page.getByRole('status')).toBe('Reconnecting');
  await expectText(page.getByRole('alert')).toContain('does not answer');
  server.child.kill('SIGCONT');
  await expectText(page.getByRole('status')).toBe('Live');
});

test('each view keeps its filters while another is looked at', async () => {
  const server = await serve([{ path: '/tea' }, { path: '/coffee' }]);
  for (const path of ['/tea', '/coffee', '/tea-leaves']) await server.call(path);
  const page = await open(server, '#/calls?matched=true');
  await page.getByRole('searchbox').fill('tea');
  await tab(page, 'Mocks').click();
  await page.getByLabel('Search names and paths').fill('coffee');
  await tab(page, 'Calls').click();
  await expectSoon(() => paths(page)).toEqual(['/tea']);
  expect(await page.getByRole('searchbox').inputValue()).toBe('tea');
  await page.keyboard.press('2');
  await expectSoon(() => paths(page)).toEqual(['/coffee']);
  await link(page, 'New mock').click();
  await button(page, 'Close').click();
  await expectSoon(() => paths(page)).toEqual(['/coffee']);
});

test('links from old calls follow a renamed mock, even when another takes its name', async () => {
  const server = await serve({ name: 'tea', method: 'GET', path: '/tea' });
  await server.call('/tea');
  await server.call('/tea', { method: 'PUT' });
  const rename = (from, name) =>
    server.control(`/api/mocks/${from}`, { method: 'PUT', json: { name, method: 'GET', path: '/tea' } });
  const page = await open(server, '#/calls/1');
  await link(detail(page), 'tea').waitFor();
  await rename('tea', 'chai');
  await link(detail(page), 'chai').waitFor();
  await rename('chai', 'matcha');
  await server.add({ name: 'tea', path: '/other' });
  await expectText(rows(page).last().locator('.mock')).toBe('matcha');

  for (const at of [0, 1]) {
    await tab(page, 'Calls').click();
    await page.getByRole('listbox', { name: 'Calls' }).getByRole('option').nth(at).click();
    await link(detail(page), 'matcha').click();
    await expectSoon(() => linesOf(editor(page))).toContain('name: matcha');
  }
});
