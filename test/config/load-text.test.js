import { describe, expect, test } from 'vitest';
import { loadText } from '../../src/config/load-text.js';
import { FORMATS } from '../../src/server/formats.js';
import { formatProblem } from '../../src/base/errors.js';
import { stringifyJson } from '../../src/json/json.js';

const load = (content) => loadText(content, { formats: FORMATS, root: process.cwd(), name: 'm' });
const problemsOf = async (content) => (await load(content)).problems.map(formatProblem);

async function mocksOf(content) {
  const { inputs, problems } = await load(content);
  expect(problems).toEqual([]);
  return inputs.map(({ definition }) => definition);
}

describe('files as people save them', () => {
  const mocks = [{ path: '/é', body: 'a\nb\n' }];
  const yaml = 'mocks:\n  - path: /é\n    body: |\n      a\n      b\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${yaml}`)],
    ['UTF-16', utf16(`\ufeff${yaml}`)],
    ['big-endian UTF-16 JSON without a mark', utf16(JSON.stringify({ mocks })).swap16()],
    ['CRLF', yaml.replaceAll('\n', '\r\n')],
    ['a quoted version', `version: "1"\n${yaml}`],
    ['a bare list', JSON.stringify(mocks)],
    ['one bare mock', 'path: /é\nbody: "a\\nb\\n"'],
    ['flow YAML', '{ mocks: [{ path: /é, body: "a\\nb\\n" }] }'],
    ['anchors', 'base: &b { path: /x, body: "a\\nb\\n" }\nx-p: &p /é\nmocks: [{ path: *p, <<: *b }]'],
  ])('%s', async (_name, content) => {
    expect(await mocksOf(content)).toEqual(mocks);
  });

  test('several documents add up, and empty ones do not count', async () => {
    expect(await mocksOf(`---\n${yaml}---\n---\n- name: b\n---\nname: c\n`)).toEqual([
      ...mocks,
      { name: 'b' },
      { name: 'c' },
    ]);
  });

  test('a legacy code page is named, not guessed', async () => {
    expect(await problemsOf(Buffer.from(yaml, 'latin1'))).toEqual([
      expect.stringMatching(/line 2 is not UTF-8/),
    ]);
  });

  test.each(['{"body": [1234567890123456789012, 1.10, 0.5]}', 'body: [1234567890123456789012, 1.10, .5]'])(
    'numbers keep their digits in %s',
    async (text) => {
      expect(stringifyJson(await mocksOf(text))).toBe('[{"body":[1234567890123456789012,1.10,0.5]}]');
    },
  );

  test('a code that only looks like a number stays as written', async () => {
    expect(await mocksOf('body: { 007: 007, phone: +4812, id: 0x1F }')).toEqual([
      { body: { '007': '007', phone: '+4812', id: '0x1F' } },
    ]);
  });

  test('a bare * is text', async () => {
    expect(await mocksOf('body:\n  a: *\n  b: [*, x]\n')).toEqual([{ body: { a: '*', b: ['*', 'x'] } }]);
  });

  test('thousands of mocks may share one anchor', async () => {
    expect(await mocksOf(`x-a: &a { port: 1 }\nmocks:\n${'  - <<: *a\n'.repeat(3000)}`)).toHaveLength(3000);
  });
});

describe('faults', () => {
  test('each unquoted script is reported with its line and the block-scalar remedy', async () => {
    const mock = '  - path: /a\n    response: req => ({ id: 1 })\n';
    expect(await problemsOf(`mocks:\n${mock}${mock}`)).toEqual([
      expect.stringMatching(/^m:3:5: .*use a block scalar: write "response: \|"/),
      expect.stringMatching(/^m:5:5: .*block scalar/),
    ]);
  });

  test.each([
    ['mocks:\n  - response: req => {\n      return { a: 1 };\n    }\n', /^m:2:5: .*block scalar/],
    ['version: 2\nmocks: []\nnews: 1', /^m:1:1: version: .*format 2.*upgrade Mockwright/],
    ['mock:\n  - path: /a', /^m:1:1: mock: unknown key; did you mean "mocks"/],
    ['stubs:\n  - path: /a', /^m:1:1: stubs: unknown key; mocks go under "mocks"/],
    ['mocks:\n  path: /a', /^m:1:1: mocks: must be a list/],
    ['mocks:\n  - path: /a\n    path: /b', /^m:3:5: the key "path" appears twice/],
    ['{"mocks": [{"path": "/a",\n "path": "/b"}]}', /^m:2:2: the key "path" appears twice/],
    ['{"mocks": [\n{"path": "/a"', /^m:2:14: not valid JSON/],
    ['mocks:\n\t- path: /a', /^m:2:1: .*indent with spaces/],
    ['mocks:\n  - path: *rest', /^m:2:11: .*put \*rest in quotes/],
    ['mocks:\n  - body: {{name}}', /^m:2:12: .*in quotes/],
    ['mocks:\n  - body: !important', /^m:2:11: .*in quotes/],
    ['mocks: &a [*a]', /^m:1:12: no anchor &a ends above/],
    [`mocks: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, /deep/],
    ['{"mocks": [\n{"path": "/a"},\n]\n', /^m:3:1: not valid JSON.*remove the comma/],
    ['version:\u00a01\nmocks: []', /^m:1:1: .*no-break space/],
    ['```yaml\nmocks: []\n```', /^m:1:1: .*Markdown code fence/],
    ['hello', /found no mocks in a known format/],
    [' \n', /the file is empty/],
  ])('%#: a broken file gets one positioned message', async (text, message) => {
    expect(await problemsOf(text)).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    ['lists', (last) => `[${`${last}, `.repeat(9)}]`],
    ['merges', (last) => `{ <<: [${`${last}, `.repeat(9)}] }`],
  ])('an alias bomb of %s is refused', async (_kind, level) => {
    const levels = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &a${n + 1} ${level(`*a${n}`)}\n`);
    expect(await problemsOf(`x-0: &a0 { a: b }\n${levels.join('')}mocks: [{ body: *a30 }]`)).toEqual([
      expect.stringMatching(/^m:\d+:\d+: the file's aliases expand to over 64 MB/),
    ]);
  });
});

describe('positions', () => {
  const locate = async (text, ...where) => (await load(text)).inputs[0].locate(...where);

  test('a field is found, also through a merge; a missing one gives its parent', async () => {
    const text = 'x-a: &a\n  port: x\nmocks:\n  - <<: *a\n    responses:\n      - body: 1\n';
    expect(await locate(text, ['responses', 0, 'body'])).toEqual({ line: 6, column: 9 });
    expect(await locate(text, ['port'])).toEqual({ line: 2, column: 3 });
    expect(await locate(text, ['responses', 3, 'body'])).toEqual({ line: 5, column: 5 });
  });

  test.each([
    'response: | # note\r\n    req => {\r\n\r\n      a @ b }',
    'response: >\n  req =>\n  a @ b\n',
    'response: req => a @ b',
    "response: 'req => ''a'' @ b'",
    'response: "req =>\\n\\t\\"\\u00e9\\" @ b"',
    '{\n"response": "req =>\\n\\t\\"\\u00e9\\" @ b"}',
  ])('a place inside the script %j maps to the file', async (text) => {
    const placeIn = (whole) => {
      const lines = whole.slice(0, whole.indexOf('@')).split('\n');
      return { line: lines.length, column: lines.at(-1).length + 1 };
    };
    const [{ response }] = await mocksOf(text);
    expect(await locate(text, ['response'], placeIn(response))).toEqual(placeIn(text));
  });
});
