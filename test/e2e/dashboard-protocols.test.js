import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../support/server.js';
import { button, detail, expectSoon, expectText, link, linesOf, rows, useBrowser } from './browser.js';

const open = useBrowser();

function connect({ url }) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/chat`);
  onTestFinished(() => socket.terminate());
  return socket;
}

const curl = async (...args) => (await promisify(execFile)('curl', ['-sSk', ...args])).stdout;

async function addMockFromNewestCall(page) {
  await rows(page).first().click();
  await link(page, 'Create a mock from this call').click();
  await button(page, 'Add mock').click();
  await expectText(page.locator('body')).toContain('Added get-');
}

test('an unmatched handshake becomes a WebSocket mock', async () => {
  const server = await serve({ path: '/other' });
  await once(connect(server), 'error');
  await addMockFromNewestCall(await open(server));

  const socket = connect(server);
  await once(socket, 'open');
  socket.send('hi');
  expect(String((await once(socket, 'message'))[0])).toBe('hi');
});

test("a mock that is made from a call has its port's https settings", async () => {
  const server = await serve({ path: '/other', https: { http2: true } });
  const url = `https://127.0.0.1:${server.port}/new`;
  await curl('--noproxy', '*', '--http2', url);
  await addMockFromNewestCall(await open(server));
  expect(await curl('--noproxy', '*', '--http2', '-w', ' %{http_version}', url)).toBe('{"ok":true} 2');
});

test('a call through the forward proxy shows the scheme with its host, and not with the port', async () => {
  const server = await serve({ path: '/other' }, { forwardProxy: 0 });
  await curl('--noproxy', '', '--proxy', server.proxyUrl, 'https://shop.localhost/prices');
  const page = await open(server);
  await expectText(rows(page)).toContain('shop.localhost/prices');
  await rows(page).click();
  await expectText(detail(page)).toContain(`Port${server.port}Through the proxyto https://shop.localhost`);
});

test('messages can be picked by their method, whose name is not cut', async () => {
  const server = await serve({ path: '/chat', websocket: { message: 'message => message.text' } });
  const socket = connect(server);
  await once(socket, 'open');
  socket.send('hi');
  await once(socket, 'message');

  const page = await open(server);
  await page.getByLabel('Filter by method').selectOption('MESSAGE', { timeout: 5000 });
  const method = rows(page).locator('.method');
  await expectText(method).toBe('MESSAGE');
  expect(await method.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
});

test("a trial shows a WebSocket's messages one by one", async () => {
  const websocket = { open: ['café', { base64: 'AP8=' }] };
  const server = await serve({ name: 'chat', websocket, stream: [{ delay: '1s' }, 'later'] });
  const page = await open(server, '#/mocks/chat');
  await button(page, 'Try').click();
  const message = (number) => linesOf(page.getByLabel(`Message ${number} body`, { exact: true }));
  await expectSoon(() => Promise.all([1, 2, 3, 4].map(message))).toEqual([
    'café',
    expect.stringContaining('00 ff'),
    'later',
    '',
  ]);
});
