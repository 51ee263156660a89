import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { benchContracts, ContractError, ContractRunner, testContracts } from '../../src/index.js';
import { describeMismatch } from '../../src/model/mismatch.js';
import { folderWith } from '../support/folder.js';
import { notesProvider, provider } from './providers.js';

const envelope = (xml) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${xml}</s:Body></s:Envelope>`;

/** What differs between a response and a contract, as text. */
async function differences(response, body, headers, options) {
  const { url } = await provider(() => [200, body, headers]);
  const contract = { name: 'a', optional: true, request: { path: '/' }, response };
  const [result] = await testContracts([contract], { target: url, ...options });
  return result.error ?? result.differences.map(describeMismatch).join('; ');
}

const TYPE = { 'content-type': 'Application/JSON;charset=UTF-8' };

test.each([
  [
    { body: { a: 1, b: [{ c: 2 }] } },
    { b: [{ c: 2, d: 3 }], a: 1, z: 0 },
    { a: 1, b: [{ c: 3 }] },
    '$.b[0].c: expected 2, got 3',
  ],
  [{ body: [1, 2] }, [1, 2], [2, 1], '$[0]'],
  [{ body: [1] }, [1], [1, 2], 'json $'],
  [{ body: { a: '*', not: 1 } }, { a: '*', not: 1 }, { a: 'x', not: 1 }, '$.a'],
  [
    { body: { a: { b: 1 } }, compare: 'exact' },
    { a: { b: 1 } },
    { a: { b: 1, c: 2 } },
    '$.a.c: expected nothing',
  ],
  [
    { body: '{"id": 12345678901234567890}' },
    '{"id":12345678901234567890}',
    '{"id":12345678901234567891}',
    '$.id',
  ],
  [
    { body: { l: [{ id: 1, n: 'a' }] }, varies: 'json.l.*.id' },
    { l: [{ id: 9, n: 'a' }] },
    { l: [{ id: '9', n: 'a' }] },
    '$.l[0].id: expected a value of type number',
  ],
  [
    { body: { l: [{ a: 1, b: 1 }, { a: null }], n: null }, compare: 'shape' },
    { l: [{ a: 5 }], n: 'x' },
    { l: [{ a: 'x' }], n: 1 },
    '$.l',
  ],
  [{ body: { l: [1] }, compare: 'shape' }, { l: [] }, { l: {} }, 'type array'],
  [
    { body: { a: 1 }, compare: 'none', match: { jsonPath: { '$.a': { atLeast: 5 } } } },
    { a: 5 },
    { a: 4 },
    '$.a',
  ],
  [{ match: { jsonSchema: { required: ['a'] } } }, { a: 1 }, {}, 'a'],
  [{ body: 'a*\n' }, 'a*', 'ab', 'body'],
  [{ body: '' }, '', 'x', 'body'],
  [{ bodyBase64: 'AP8=' }, Buffer.from([0, 255]), Buffer.from([0, 254]), 'offset 1'],
  [
    { body: '<R xmlns="u"><a>1</a></R>' },
    envelope('<p:R xmlns:p="u"><p:a>1</p:a><p:b/></p:R>'),
    envelope('<R xmlns="u"><a>2</a></R>'),
    'xml /R/a',
  ],
  [
    { body: '<R n="1"><id>1</id><a>1</a></R>', varies: ['soap.id', 'soap.@n'] },
    envelope('<R n="2"><id>2</id><a>1</a></R>'),
    envelope('<R n="1"><a>1</a></R>'),
    '<id>',
  ],
  [
    { body: envelope('<R><x><id>1</id></x><a>1</a></R>'), varies: "soap('//id')" },
    envelope('<R><x><id>2</id></x><a>1</a></R>'),
    envelope('<R><x><id>2</id></x><a>2</a></R>'),
    '/a',
  ],
  [
    { body: '<R><i><a>1</a></i><i><a>2</a></i></R>', compare: 'shape' },
    '<R><i><a>7</a></i></R>',
    '<R><i><b>7</b></i></R>',
    '<a>',
  ],
  [{ match: { xpath: { 'count(//i)': 2 } } }, '<R><i/><i/></R>', '<R><i/></R>', 'count(//i)'],
  [
    {
      match: {
        xsd: {
          inline: '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>',
        },
      },
    },
    envelope('<n>1</n>'),
    envelope('<n>x</n>'),
    'xs:int',
  ],
  [
    { script: '(res: Response) => res.status === 200 && res.soap.text("a") === "1"' },
    envelope('<R><a>1</a></R>'),
    envelope('<R/>'),
    'script: expected true, got false',
  ],
  [{ script: 'res => {\n return res.json.a.b }' }, { a: { b: 1 } }, {}, 'line 2'],
  [{ script: 'res => res.json.ok && typeof process === "undefined"' }, { ok: true }, {}, 'script'],
  [{ script: (res) => res.json.ok === true }, { ok: true }, {}, 'script: expected true, got false'],
  [
    { script: (res) => expect(res.xml.text('a')).toBe('1') },
    '<R><a>1</a></R>',
    '<R><a>2</a></R>',
    "expected '2' to be '1'",
  ],
])('%j takes one body and refuses another', async (response, good, bad, reason) => {
  expect(await differences(response, good)).toBe('');
  expect(await differences(response, bad)).toContain(reason);
});

test.each([
  [{ 'Content-Type': 'application/json' }, TYPE, { 'content-type': 'application/jsonp' }],
  [{ 'content-type': 'application/json; charset=utf-8' }, TYPE, { 'content-type': 'application/json' }],
  [{ allow: 'GET' }, { allow: 'POST, GET' }, { allow: 'POST' }],
  [{ expires: 'Mon, 1 Jan' }, { expires: 'Mon, 1 Jan' }, { expires: 'Mon, 2 Jan' }],
  [
    { 'set-cookie': ['a=1; HttpOnly', 'b=2'] },
    { 'set-cookie': ['b=2', 'a=1; Path=/; HttpOnly'] },
    { 'set-cookie': ['b=2', 'a=1'] },
  ],
  [{ server: null }, {}, { server: 'x' }],
])('the headers %j', async (headers, good, bad) => {
  expect(await differences({ headers }, '', good)).toBe('');
  expect(await differences({ headers }, '', bad)).toContain('header');
});

test('every failed check is reported, and a compressed body is read decoded', async () => {
  const response = { headers: { a: '1' }, body: { b: 1 }, match: { jsonPath: '$.c' }, script: '() => false' };
  const found = await differences(response, gzipSync('{"b":2}'), { 'content-encoding': 'gzip' });
  expect(found).toMatch(/header a.*\$\.b: expected 1, got 2.*\$\.c.*script/);
});

test('a script that never ends, and a body over the limit, fail the contract', async () => {
  const limits = { scriptMs: 200, bodyBytes: 10 };
  expect(await differences({ script: '() => { for (;;); }' }, '', {}, { limits })).toMatch(/script: .*time/);
  expect(await differences({}, 'x'.repeat(11), {}, { limits })).toContain(
    'larger than the limit of 10 bytes',
  );
});

test('a captured value is escaped for wherever it is inserted', async () => {
  const odd = 'a/b?c=d&e"f<g>*\r\nh: é;';
  const { url, calls } = await provider(() => [
    200,
    { odd, n: 5, up: '..' },
    { 'set-cookie': 's=a%3Ab; Path=/' },
  ]);
  const requests = [
    {
      path: '/x/{{ odd }}/{{ up }}?p={{ odd }}',
      query: { q: '{{ odd }}' },
      headers: { h: '{{ odd }}' },
      cookies: { c: '{{ odd }}', s: '{{ s }}' },
    },
    { path: '/', body: { odd: '{{ odd }}', n: '{{ n }}', text: 'n={{ n }}' } },
    { path: '/', body: '{"in": "<{{ odd }}>", "bare": {{ odd }}}' },
    { path: '/', form: { f: '{{ odd }}' } },
    {
      path: '/',
      soap: { action: 'urn:a', version: '1.2', header: '<h>{{ odd }}</h>' },
      body: '<a>{{ odd }}</a>',
    },
  ];
  const match = {
    json: { odd: '{{ odd }}' },
    jsonPath: { '$.odd': { regex: '^{{ odd }}$' } },
    not: { json: { up: '{{ star }}' } },
  };
  await testContracts(
    [
      {
        name: 'get',
        request: { path: '/' },
        capture: { odd: 'json.odd', n: 'json.n', up: 'json.up', s: 'cookies.s' },
      },
      ...requests.map((request, at) => ({ name: `use ${at}`, request, response: { match } })),
    ],
    { target: url, values: { star: '*' } },
  );
  const [, inUrl, data, text, form, soap] = calls;
  const encoded = encodeURIComponent(odd);
  expect(inUrl.url).toBe(`/x/${encoded}/%2E%2E?p=${encoded}&q=${encoded}`);
  expect(inUrl.headers).toMatchObject({
    h: 'a/b?c=d&e"f<g>* h: é;',
    cookie: expect.stringMatching(/^c=[^; ]+; s=a%3Ab$/),
  });
  expect(data.json).toEqual({ odd, n: 5, text: 'n=5' });
  expect(text.json).toEqual({ in: `<${odd}>`, bare: odd });
  expect(new URLSearchParams(form.text).get('f')).toBe(odd);
  expect(soap.headers['content-type']).toBe('application/soap+xml; charset=utf-8; action="urn:a"');
  expect(soap.text.split('a/b?c=d&amp;e&quot;f&lt;g&gt;*&#13;&#10;h: é;')).toHaveLength(3);
});

test('no redirect is followed, and a captured link stays with the target', async () => {
  const other = await provider(() => [200]);
  const { url, calls } = await provider(() => [302, '', { location: `${other.url}/api/next?a=1` }]);
  const response = { statusCode: 302 };
  await testContracts(
    [
      { name: 'a', request: { path: '/' }, response, capture: { link: 'headers.location' } },
      { name: 'b', request: { path: '{{ link }}' }, response },
    ],
    { target: `${url}/api` },
  );
  expect(calls.map((call) => call.url)).toEqual(['/api/', '/api/next?a=1']);
  expect(other.calls).toEqual([]);
});

test("a file's values, headers, imports and body files serve its contracts", async () => {
  const { url, calls } = await provider(({ json }) => [200, json]);
  const folder = folderWith({
    'rules.ts': 'export const isMail = (text: string) => text.includes("@");',
    'user.json': '{ "mail": "{{ mail }}" }',
    'c.yaml': `version: 1
values: { mail: '{{ fake.email }}', who: ada }
headers: { x-who: '{{ who }}' }
imports: { rules: rules.ts }
contracts:
  - name: a
    request: { path: /, bodyFile: user.json }
    response: { bodyFile: user.json, script: res => rules.isMail(res.json.mail) }`,
  });
  await testContracts(folder, { target: url, values: { who: 'bob' } });
  expect(calls).toMatchObject([
    { method: 'POST', headers: { 'x-who': 'bob' }, json: { mail: expect.stringContaining('@') } },
  ]);
});

test('a runner takes real functions, keeps values between tests, and throws errors that read well', async () => {
  const notes = await notesProvider();
  const runner = new ContractRunner({ target: notes.url, run: 3 });
  onTestFinished(() => runner.close());
  const logIn = (password) => ({
    name: 'log in',
    request: { path: '/sessions', body: { password } },
    response: { statusCode: 201 },
    capture: { token: (res) => res.json.token },
  });
  const create = {
    name: 'create',
    request: ({ run, values }) => ({
      path: '/notes',
      headers: { authorization: `Bearer ${values.token}` },
      body: { text: `{{ ${run} }}` },
    }),
    response: { statusCode: 201, script: (res, { run }) => res.json.text === `{{ ${run} }}` },
  };
  await runner.test(logIn('correct-h0rse'));
  expect(await runner.test(create)).toMatchObject({ outcome: 'passed', status: 201 });
  expect(runner.values.token).toHaveLength(36);

  const error = await runner.test(logIn('wrong')).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message.split('\n')).toEqual([
    'contract "log in" failed',
    `  POST ${notes.url}/sessions`,
    '  check   expected  actual',
    '  status  201       401',
    '  received: {}',
  ]);
  await expect(runner.test(create)).rejects.toThrow('needs "token", which "log in" did not capture');
  await expect(runner.test({ name: 'x', request: { pth: '/' } })).rejects.toThrow('did you mean "path"');
  await expect(runner.test({ name: 'x', request: () => ({}) })).rejects.toThrow('request.path: is required');
  expect(notes.calls).toHaveLength(3);
});

test('the library gives the figures of a benchmark', async () => {
  const { url } = await provider(() => [200]);
  const { runs, contracts } = await benchContracts([{ name: 'a', request: { path: '/' } }], {
    target: url,
    runs: 10,
  });
  await expect(
    testContracts([{ name: 'a', request: { path: '/' } }], { target: url, runs: 0 }),
  ).rejects.toThrow('at least 1');
  const [{ count, errorShare, latency }] = contracts;
  expect([runs, count, errorShare]).toEqual([10, 10, 0]);
  expect(Object.values(latency)).toEqual(Object.values(latency).toSorted((a, b) => a - b));
});
