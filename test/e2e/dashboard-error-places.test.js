import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { button, editor, expectSoon, expectText, replaceText, useBrowser } from './browser.js';

const open = useBrowser();

const XSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="order"><complexType><sequence>
  <element name="cups" type="int" maxOccurs="9"/></sequence></complexType></element></schema>`;
const CUPS = { properties: { cups: { items: { type: 'integer' } } } };

const notes = (page, name) => page.getByRole('list', { name, exact: true });
const selected = (page) => page.evaluate(() => getSelection().toString());
const lineNumber = (page) => page.locator('.cm-focused .cm-lineNumbers .cm-activeLineGutter');

test.each([
  ['XML', XSD, '<order><cups>1</cups>\r\n<cups n="2">2</cups></order>', '<cups n="2">', 3, 2],
  ['JSON', CUPS, '{"cups":[1,\r\n"two"]}', '"two"', 4, 2],
])(
  'a validation error leads to its place in %s, formatted or raw',
  async (_, schema, body, text, ...lines) => {
    const server = await serve({ path: '/a', schema });
    await server.call('/a', { body });
    const page = await open(server, '#/calls/1');
    for (const [at, layout] of ['Formatted', 'Raw'].entries()) {
      await button(page.getByLabel('Request body layout'), layout).click();
      await button(notes(page, 'Validation errors'), `Line ${lines[at]}`).click();
      await expectSoon(() => selected(page)).toBe(text);
      await expectText(lineNumber(page)).toBe(String(lines[at]));
    }
  },
);

test('a script’s error leads to its line in the mock, from a call and from a trial', async () => {
  const script = 'req => {\n  const cups = 2;\n\n  return req.no.such;\n}';
  const server = await serve({ name: 'tea', path: '/tea', responses: [{ response: script }] });
  await server.call('/tea');
  const page = await open(server, '#/calls/1');
  await notes(page, 'Errors').getByRole('link', { name: 'line 4 of the script' }).click();
  await expectSoon(() => selected(page)).toBe('return req.no.such;');

  await replaceText(editor(page), '# a draft\npath: /tea\npredicate: |\n  req =>\n    req.no.such\n');
  await button(page, 'Try').click();
  await button(notes(page, 'Errors'), 'line 2 of the script').click();
  await expectSoon(() => selected(page)).toBe('req.no.such');
  await expectText(lineNumber(page)).toBe('5');
});

test('a trial’s validation error leads into the body that was typed', async () => {
  const page = await open(await serve({ name: 'tea', path: '/tea', schema: CUPS }), '#/mocks/tea');
  const body = editor(page, 'Body');
  await body.fill('{\n"cups": ["two"]}');
  await button(page, 'Try').click();
  await button(notes(page, 'Validation errors'), 'Line 2').click();
  expect(await body.evaluate((box) => box.value.slice(box.selectionStart, box.selectionEnd))).toBe('"two"');
});
