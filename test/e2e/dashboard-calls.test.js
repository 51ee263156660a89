import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import {
  button,
  detail,
  editor,
  expectSoon,
  expectText,
  linesOf,
  link,
  rows,
  useBrowser,
} from './browser.js';

const open = useBrowser();

const ORDER =
  '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><PlaceOrder><id>007</id></PlaceOrder></s:Body></s:Envelope>';

test('an empty page says what to do, and calls then appear as they come', async () => {
  const server = await serve([
    { name: 'tea', path: '/tea' },
    { path: '/ws', soap: true, body: '<Done/>' },
  ]);
  const page = await open(server);
  await expectText(page.locator('.empty')).toContain(`curl ${server.url}/tea`);

  await server.call('/tea?cups=2');
  await server.call('/coffee', { method: 'DELETE' });
  await server.call('/ws', { body: ORDER, headers: { 'content-type': 'text/xml' } });
  await expectSoon(() => rows(page).count()).toBe(3);
  const cells = (at) => rows(page).nth(at).locator('> *').allTextContents();
  const [time, took] = [
    expect.stringMatching(/^\d\d:\d\d:\d\d\.\d{3}$/),
    expect.stringMatching(/^[\d.]+ m?s$/),
  ];
  expect(await cells(2)).toEqual([
    time,
    '127.0.0.1',
    `${server.port}`,
    'GET',
    '/tea?cups=2',
    'tea',
    '200',
    took,
    'matched',
  ]);
  expect((await cells(1)).slice(3)).toEqual(['DELETE', '/coffee', '', '404', took, 'unmatched']);
  expect(await cells(0)).toContain('PlaceOrder /ws');
});

test('filters and search narrow the live list, and survive a reload', async () => {
  const server = await serve({ path: '/tea' });
  await server.call('/tea', { body: 'with lemon' });
  await server.call('/tea');
  await server.call('/coffee');
  const page = await open(server);
  const paths = () => rows(page).locator('.main').allTextContents();

  await button(page, 'Unmatched').click();
  await expectSoon(paths).toEqual(['/coffee']);
  await button(page, 'All').click();
  await page.getByLabel('Filter by method').selectOption('GET');
  await page.getByLabel('Filter by status').selectOption('2xx');
  await expectSoon(paths).toEqual(['/tea']);
  await page.getByRole('searchbox').fill('LEMON');
  await button(page, 'Show all calls').click();
  await expectSoon(paths).toHaveLength(3);

  await page.getByRole('searchbox').fill('LEMON');
  await expectSoon(paths).toEqual(['/tea']);
  await server.call('/juice', { body: 'lemon' });
  await server.call('/water');
  await expectSoon(paths).toEqual(['/juice', '/tea']);
  await page.reload();
  await expectSoon(paths).toEqual(['/juice', '/tea']);
});

test('a paused list stays still until it is resumed, and Clear empties the journal', async () => {
  const server = await serve({ path: '/tea' });
  await server.call('/tea');
  const page = await open(server);
  await expectText(page.getByRole('status')).toBe('Live');
  await expectSoon(() => rows(page).count()).toBe(1);
  await button(page, 'Pause').click();
  await server.call('/tea');
  await button(page, 'Show new calls').waitFor();
  expect(await rows(page).count()).toBe(1);
  await button(page, 'Resume').click();
  await expectSoon(() => rows(page).count()).toBe(2);

  await button(page, 'Clear').click();
  await button(page.getByRole('dialog'), 'Clear').click();
  await page.getByText('No calls yet').waitFor();
  expect(await server.calls()).toEqual([]);
});

test('a hidden tab stops listening, and a paused list is still in place when it is shown again', async () => {
  const server = await serve({ path: '/tea' });
  await server.call('/tea');
  const page = await open(server);
  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  await expectText(page.getByRole('status')).toBe('Live');
  await rows(page).waitFor();
  await button(page, 'Pause').click();

  await Promise.all([
    page.waitForEvent('requestfailed', (sent) => sent.url().endsWith('/api/events')),
    setHidden(true),
  ]);
  await server.call('/tea');
  await setHidden(false);
  await button(page, 'Show new calls').waitFor();
  expect(await rows(page).count()).toBe(1);
  await server.control('/api/calls', { method: 'DELETE' });
  await page.getByText('No calls yet').waitFor();
});

test('the detail formats and highlights both sides, and keeps every digit', async () => {
  const server = await serve({ path: '/a', headers: { 'x-side': 'reply' }, body: '<a><b>007</b><c/></a>' });
  const sent = '{"id":1234567890123456789012,"price":1.10}';
  await server.call('/a', { body: sent, headers: { 'x-side': 'request' } });
  const page = await open(server, '#/calls/1');
  const [request, response] = [editor(page, 'Request body'), editor(page, 'Response body')];

  await expectSoon(() => linesOf(request)).toBe('{\n  "id": 1234567890123456789012,\n  "price": 1.10\n}');
  await expectSoon(() => linesOf(response)).toBe('<a>\n  <b>007</b>\n  <c/>\n</a>');
  await expectText(request.locator('.token-literal')).toBe('1234567890123456789012\n1.10');
  await expectText(response.locator('.token-name')).toBe('a\nb\nb\nc\na');
  await expectText(detail(page)).toMatch(/x-side: request.*x-side: reply/s);
  await button(page.getByLabel('Request body layout'), 'Raw').click();
  await expectSoon(() => linesOf(request)).toBe(sent);
});

test('the detail shows console output, script errors and validation errors', async () => {
  const server = await serve([
    { path: '/script', response: '() => { console.log("brewing"); throw new Error("no water"); }' },
    { path: '/checked', schema: { type: 'object', required: ['cups'] } },
  ]);
  await server.call('/script');
  await server.call('/checked', { json: {} });
  const page = await open(server, '#/calls/1');
  await expectText(page.getByRole('list', { name: 'Console' })).toContain('brewing');
  await expectText(page.getByRole('list', { name: 'Errors' })).toContain('no water');
  await rows(page).first().click();
  await expectText(page.getByRole('list', { name: 'Validation errors' })).toContain('cups');
});

test('an unmatched call shows expected beside actual, and becomes a mock that answers it', async () => {
  const server = await serve({ name: 'tea', path: '/tea', match: { query: { kind: 'green' } } });
  await server.call('/tea?kind=black');
  const page = await open(server);
  await rows(page).click();
  await expectText(detail(page).getByRole('columnheader')).toBe('tea\nExpected\nActual');
  await expectText(detail(page).getByRole('cell')).toMatch(/green.*\n.*black/);

  await link(page, 'Create a mock from this call').click();
  await expectSoon(() => linesOf(editor(page))).toContain('kind: black');
  await button(page, 'Try').click();
  await expectText(page.getByLabel('Outcome').locator('.badge')).toBe('matched');
  await button(page, 'Add mock').click();
  await page.getByText('Added get-tea').waitFor();
  expect((await server.call('/tea?kind=black')).json).toEqual({ ok: true });
});

test('the copied cURL command sends a binary body again', async () => {
  const server = await serve({ path: '/upload' });
  await server.call('/upload', { body: Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)) });
  const page = await open(server, '#/calls/1');
  await button(page, 'Copy as cURL').click();
  await page.getByText('Copied as cURL').waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  await promisify(execFile)('sh', ['-c', command], { env: { PATH: process.env.PATH } });

  const [first, second] = await server.calls();
  expect(second.request.bodyBase64).toBe(first.request.bodyBase64);
});

test('copying also works where the page is not a secure context', async () => {
  const server = await serve({ path: '/a' });
  await server.call('/a', { body: 'tea' });
  const page = await open(server, '#/calls/1');
  await page.evaluate(() => Object.defineProperty(window, 'isSecureContext', { value: false }));
  await button(page, 'Copy the request body').click();
  await expectSoon(() => page.evaluate(() => navigator.clipboard.readText())).toBe('tea');
});

test('large and binary bodies are shown in part, and downloaded whole', async () => {
  const server = await serve({ path: '/a' });
  const bytes = randomBytes(3_000_000);
  await server.call('/a', { body: bytes });
  await server.call('/a', { json: Array.from({ length: 60_000 }, (_, id) => ({ id, name: 'tea' })) });
  await server.call('/a', { body: 'x'.repeat(6_000_000) });
  const page = await open(server, '#/calls/1');
  await expectText(detail(page)).toContain('Binary · 2.9 MB · only the beginning is shown');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download the request body').click(),
  ]);
  expect(readFileSync(await download.path()).equals(bytes)).toBe(true);

  for (const [at, beginning] of [
    [1, '[\n  {\n    "id": 0,'],
    [0, 'xxxx'],
  ]) {
    await rows(page).nth(at).click();
    await expectSoon(() => linesOf(editor(page, 'Request body'))).toContain(beginning);
    expect((await page.content()).length).toBeLessThan(200_000);
  }
});

test('a link to a call that is gone says so', async () => {
  const page = await open(await serve(), '#/calls/99');
  await expectText(detail(page)).toContain('the journal holds no call 99');
});
