import { expect, test } from 'vitest';
import { faultsOf, folderOf, standIn, WAYS } from '../stand-in.js';

const definition = (path, response) => `request:\n  method: GET\n  path: /${path}\nresponse:\n${response}\n`;

const FILES = {
  'single.yaml': definition('single', `  body: '{\n    "a": "it''s"\n}'\n  statusCode: 201`),
  'double.yml': definition('double', '  body: "<a>\n\n\t\\"b\\" \\\n#c\n</a>\n"'),
  'below.yaml': definition('below', "  body: &text\n    'a\nb: c'"),
  'flow.yaml': definition(
    'flow',
    `  headers: {\nx-a: [it's, # it's\n'b\n]'\n]\n}\n  body: |\n    "open\n    b: 'kept\n  statusCode: 200`,
  ),
  'plain.yaml': `description: a\n  'tis so\n${definition('plain', "  headers:\n    x-a:\n    - 'a\nb'\n  body: c")}`,
};

test.each([...WAYS, ['by the stand-in', (files) => mmockOn(folderOf(files))]])(
  'quoted text and brackets may go on at any indentation, %s',
  async (_, start) => {
    const { call } = await start(FILES);
    expect(await call('/single')).toMatchObject({ status: 201, text: `{ "a": "it's" }` });
    expect((await call('/double')).text).toBe('<a>\n"b" #c </a> ');
    expect((await call('/below')).text).toBe('a b: c');
    expect(await call('/flow')).toMatchObject({ text: `"open\nb: 'kept\n`, headers: { 'x-a': "it's, b ]" } });
    expect((await call('/plain')).headers['x-a']).toBe('a b');
  },
);

const mmockOn = (root) => standIn('mmock', { root, compatSettings: { configPath: root, consolePort: 0 } });

test('a quote that never closes, and one in a native file, are still faults', async () => {
  const { problems } = await faultsOf({
    'a.yaml': definition('a', "  body: 'a\nb"),
    'b.yaml': "mocks:\n  - body: 'a\nb'\n",
  });
  expect(problems).toEqual([
    expect.stringMatching(/^a.yaml:.*closing 'quote/),
    expect.stringMatching(/^b.yaml:.*closing 'quote/),
  ]);
});
