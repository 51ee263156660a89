import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { folderWith, serve } from '../support/server.js';

const TOKEN = 'tok-4f9a8b7c6d5e4f3a';
const PIXEL = 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7';
const APP = `
  const { token } = await (await fetch('/login', { method: 'POST', body: new URLSearchParams({ password: 'hunter-22' }) })).json();
  const text = async (path) => (await fetch(\`\${path}?token=\${token}\`)).text();
  const image = Object.assign(new Image(), { src: '/pixel.gif' });
  await image.decode();
  document.title = [await text('/job'), await text('/job'), (await text('/long')).length, image.width].join(' ');`;
const typed = (type) => ({ 'content-type': `${type}; charset=utf-8` });

const SITE = [
  { path: '/start', statusCode: 302, headers: { location: '/app' } },
  { path: '/app', headers: typed('text/html'), body: '<script type="module" src="/app.js"></script>' },
  { path: '/app.js', headers: typed('text/javascript'), body: APP },
  {
    path: '/login',
    headers: { 'set-cookie': ['sid=first-cookie', 'b=second-cookie'] },
    body: { token: TOKEN },
  },
  { path: '/pixel.gif', headers: { 'content-type': 'image/gif' }, bodyBase64: PIXEL },
  { path: '/job', choose: 'sequence', responses: [{ body: 'büsy' }, { body: 'done' }] },
  { path: '/long', compress: true, body: 'é'.repeat(5000) },
];

test.each(['embed', 'attach'])(
  'Chromium gets the same page from its own HAR file (content: %s)',
  async (content) => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    async function titleAt({ url }, options) {
      const context = await browser.newContext(options);
      const page = await context.newPage();
      await page.goto(`${url}/start`);
      await page.waitForFunction(() => document.title !== '');
      const title = await page.title();
      await context.close();
      return title;
    }
    const path = join(folderWith(), 'session.har');
    const site = await serve(SITE);
    expect(await titleAt(site, { recordHar: { path, content } })).toBe('büsy done 5000 1');
    await site.close();
    expect(readFileSync(path, 'utf8')).toMatch(new RegExp(`${TOKEN}[^]*"value": ?"(br|gzip)"`));

    const replay = await serve([], { files: [path] });
    expect((await replay.control('/api/configuration')).text).not.toMatch(
      /tok-|(first|second)-cookie|hunter/,
    );
    expect(await titleAt(replay)).toBe('büsy done 5000 1');
  },
);
