import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BILLING, IN, out, soapCall, wsdlAround } from '../soap/soap-calls.js';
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

const names = (page) => rows(page).locator('.name').allTextContents();

const importFile = (page, name, content) => importFiles(page, { [name]: content });

async function importFiles(page, contents) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Import').first().click(),
  ]);
  await chooser.setFiles(
    Object.entries(contents).map(([name, content]) => ({
      name,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(content),
    })),
  );
}

test('mocks are listed by port, with live hits and uses left', async () => {
  const server = await serve({ name: 'twice', path: '/a', maxUses: 2 });
  const other = await server.add({ name: 'elsewhere', port: 0 });
  const page = await open(server, '#/mocks');
  const counts = rows(page).filter({ hasText: 'twice' }).locator('.number');
  await expectText(counts).toBe('0\n2');
  const ports = [server.port, other.port].sort((a, b) => a - b);
  await expectText(page.locator('.heading strong')).toBe(`Port ${ports[0]}\nPort ${ports[1]}`);

  await server.call('/a');
  await expectText(counts).toBe('1\n1');
  await server.call('/a');
  await expectText(counts).toBe('2\nused up');
  await page.getByLabel('Filter by port').selectOption(String(other.port));
  await expectSoon(() => names(page)).toEqual(['elsewhere']);
});

test('a mock is added from the empty page, and deleted after a question', async () => {
  const server = await serve();
  const page = await open(server, '#/mocks');
  await link(page.locator('.empty'), 'New mock').click();
  await button(page, 'Add mock').click();
  await expectSoon(() => names(page)).toEqual(['hello']);
  expect((await server.call('/hello')).json).toEqual({ message: 'Hello' });

  await button(page, 'Delete').click();
  await button(page, 'Cancel').click();
  expect((await server.call('/hello')).status).toBe(200);
  await button(page, 'Delete').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await page.getByText('No mocks yet').waitFor();
  expect((await server.control('/api/mocks')).json).toEqual([]);
});

test('an edit keeps the count, the place and the digits', async () => {
  const server = await serve(
    '[{"name":"first","path":"/a","body":{"id":1234567890123456789012,"price":1.10}},{"name":"second","path":"/a"}]',
  );
  await server.call('/a');
  const page = await open(server, '#/mocks/first');
  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.insertText('statusCode: 201');
  await page.keyboard.press('ControlOrMeta+s');
  await page.getByText('Saved first').waitFor();

  expect(await server.call('/a')).toMatchObject({
    status: 201,
    text: '{"id":1234567890123456789012,"price":1.10}',
  });
  await expectText(rows(page).locator('.hits')).toBe('2\n0');
  expect(await names(page)).toEqual(['first', 'second']);
  expect(await button(page, 'Save').isDisabled()).toBe(true);
});

test('errors are marked at their line while typing, and a refused save loses nothing', async () => {
  const server = await serve({ name: 'tea', path: '/tea', body: 'old' });
  const page = await open(server, '#/mocks/tea');
  const marked = page.locator('.cm-line:has(.cm-lintRange-error)');

  await replaceText(editor(page), 'name: tea\npath: /tea\nstatuscod: 201\n');
  await expectText(page.getByRole('alert')).toMatch(/^Line 3.*statusCode/);
  await expectText(marked).toBe('statuscod: 201');

  const broken = 'name: tea\nresponse: |\n  req => {\n    return 1 +* 2;\n  }\n';
  await replaceText(editor(page), broken);
  await button(page, 'Save').click();
  await expectText(marked).toBe('    return 1 +* 2;');
  expect(await linesOf(editor(page))).toBe(broken);
  expect((await server.call('/tea')).text).toBe('old');

  await button(page, 'Revert').click();
  await expectSoon(() => linesOf(editor(page))).toContain('body: old');
  await expectSoon(() => page.getByRole('alert').count()).toBe(0);
});

test('an unsaved edit outlives a look elsewhere, a change on the server and the mock itself', async () => {
  const server = await serve({ name: 'tea', path: '/tea' });
  const page = await open(server, '#/mocks/tea');
  await replaceText(editor(page), 'name: tea\npath: /tea\nbody: mine');
  await link(page, 'Calls').click();
  await page.goBack();
  await server.control('/api/mocks/tea', { method: 'PUT', json: { path: '/tea', body: 'theirs' } });
  await page.getByText('This has changed on the server').waitFor();
  await server.control('/api/mocks/tea', { method: 'DELETE' });
  await button(page, 'Add mock').click();
  await page.getByText('Saved tea').waitFor();
  expect((await server.call('/tea')).text).toBe('mine');
});

test('a script that is typed key by key stays inside its YAML block', async () => {
  const server = await serve();
  const page = await open(server, '#/mocks?new=mock');
  await replaceText(editor(page), 'name: typed\n');
  await page.keyboard.type('response: |\n() => {\nconst cups = 2;\nreturn cups;', { delay: 20 });
  await expectSoon(() => linesOf(editor(page))).toBe(
    'name: typed\nresponse: |\n  () => {\n    const cups = 2;\n    return cups;\n  }',
  );
  await button(page, 'Add mock').click();
  await page.getByText('Added typed').waitFor();
  expect((await server.call('/')).text).toBe('2');
});

test('renaming a mock follows it to its new address', async () => {
  const page = await open(await serve({ name: 'a/b ?#%é' }), '#/mocks');
  await rows(page).click();
  await replaceText(editor(page), 'name: renamed');
  await button(page, 'Save').click();
  await expectSoon(() => names(page)).toEqual(['renamed']);
  await expectText(detail(page).getByRole('heading', { level: 2 })).toBe('renamed');
});

test('trying a draft takes no use, changes no state and records no call', async () => {
  const server = await serve({
    name: 'count',
    path: '/count',
    maxUses: 1,
    scenario: { name: 's', newState: 'done' },
  });
  const page = await open(server, '#/mocks/count');
  await replaceText(
    editor(page),
    `name: count
path: /count
maxUses: 1
scenario: { name: s, newState: done }
match: { headers: { x-key: right } }
response: |
  (req, { state }) => { state.n = 1; console.log('tried'); return 'got ' + req.text; }`,
  );
  await expectText(editor(page).locator('.token-keyword')).toBe('return');
  await page.getByLabel('Headers').fill('x-key: wrong');
  await button(page, 'Try').click();
  await expectText(page.getByLabel('Outcome').getByRole('cell')).toMatch(/right.*\n.*wrong/);

  await page.getByLabel('Headers').fill('x-key: right');
  await editor(page, 'Body').fill('tea');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expectSoon(() => linesOf(editor(page, 'Response body'))).toBe('got tea');
  await expectText(page.getByRole('list', { name: 'Console' })).toContain('tried');

  expect((await server.control('/api/mocks/count/status')).json).toMatchObject({ hits: 0, usesLeft: 1 });
  expect((await server.control(`/api/state/${server.port}`)).json).toEqual({});
  expect((await server.control('/api/scenarios/s')).json.state).toBe('start');
  expect(await server.calls()).toEqual([]);
});

test('a trial starts from a recorded call, with its exact bytes', async () => {
  const server = await serve({ name: 'bytes', path: '/bytes', response: "req => [...req.bytes].join(' ')" });
  await server.call('/bytes?x=1', { method: 'PUT', body: Buffer.from([0, 255, 13, 10]) });
  const page = await open(server, '#/mocks/bytes');
  await page.getByLabel('Start from a recorded call').selectOption('1');
  await expectSoon(() => page.getByLabel('Path and query').inputValue()).toBe('/bytes?x=1');
  await button(page, 'Try').click();
  await expectSoon(() => linesOf(editor(page, 'Response body'))).toBe('0 255 13 10');
});

test('import adds or replaces, in any format and encoding, and a broken file changes nothing', async () => {
  const server = await serve({ name: 'old', path: '/old' });
  const page = await open(server, '#/mocks');
  await expectSoon(() => names(page)).toEqual(['old']);
  const touk = await server.dump('touk');

  await importFile(page, 'new.yaml', Buffer.from('\ufeffmocks:\r\n  - name: thé\r\n', 'utf16le'));
  await button(page, 'Add').click();
  await expectSoon(() => names(page)).toEqual(['old', 'thé']);

  await importFile(page, 'broken.yaml', 'mocks:\n  - name: x\n    pth: /x\n');
  await button(page, 'Replace all').click();
  await expectText(page.getByRole('dialog')).toMatch(/Nothing was imported.*broken\.yaml:3/);
  await button(page, 'Close').click();
  expect(await names(page)).toEqual(['old', 'thé']);

  await importFile(page, 'touk.groovy', touk);
  await button(page, 'Replace all').click();
  await expectSoon(() => names(page)).toEqual(['old']);
});

test('import takes a WSDL alone, or together with its schemas', async () => {
  const server = await serve();
  const page = await open(server, '#/mocks');
  await importFile(page, 'billing.wsdl', readFileSync(BILLING));
  await expectSoon(() => names(page)).toEqual(['billing']);
  await importFiles(page, {
    'out.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">${out('<sequence><element name="id" type="int"/></sequence>')}</schema>`,
    'svc.wsdl': wsdlAround('<include schemaLocation="../xsd/out.xsd"/>'),
  });
  await button(page, 'Add').click();
  await expectSoon(() => names(page)).toEqual(['billing', 'svc']);
  expect((await soapCall(server, IN, { path: '/run' })).data).toHaveProperty('id');
});

test.each(['yaml', 'json'])('export saves the portable %s dump under a dated name', async (format) => {
  const server = await serve('{"name":"a","body":{"price":1.10}}');
  const page = await open(server, '#/mocks', { timezoneId: 'Pacific/Auckland' });
  await page.clock.setFixedTime('2031-03-04T20:00:00Z');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, `Export ${format.toUpperCase()}`).click(),
  ]);
  expect(download.suggestedFilename()).toBe(`mockwright-2031-03-05.${format}`);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    (await server.control(`/api/configuration?portable=true&format=${format}`)).text,
  );
});
