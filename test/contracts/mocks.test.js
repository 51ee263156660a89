import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { contractMocks, startServer, testContracts } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';
import { closedPort, NOTES_CONTRACTS } from './providers.js';

const SCENARIO = `version: 1
contracts:
  - { name: missing, request: { path: /thing }, response: { statusCode: 404 }, mock: { scenario: { name: t, requiredState: start } } }
  - { name: create, request: { path: /thing, body: { n: 1 } }, response: { statusCode: 201 }, mock: { scenario: { name: t, newState: made } } }
  - { name: read, request: { path: /thing }, response: { body: { n: 1 } }, mock: { scenario: { name: t, requiredState: made } } }
  - { name: page 1, request: { path: '/list?page=1' }, response: { body: [1] } }
  - { name: page 12, request: { path: /list, query: { page: 12 } }, response: { body: [12] } }
  - { name: get, request: { path: /ws, soap: true, body: <Get/> }, response: { body: <One/> } }
  - { name: get all, request: { path: /ws, soap: true, body: <GetAll/> }, response: { body: <All/> } }
  - { name: good, request: { path: /in, body: { key: a } }, response: { body: welcome } }
  - { name: bad, request: { path: /in, body: { key: b } }, response: { statusCode: 403 } }
  - { name: ../delete, request: { method: DELETE, path: /thing }, mock: { scenario: { name: t, newState: start } } }
`;

function fileWith(text) {
  return join(folderWith({ 'c.yaml': text }), 'c.yaml');
}

const outcomes = async (file, target, runs = 2) =>
  new Set((await testContracts(file, { target, runs })).map(({ outcome }) => outcome));
const ALL_PASSED = new Set(['passed']);

test.each([NOTES_CONTRACTS, SCENARIO])(
  'a journey passes against its own mock, again and again (%#)',
  async (text) => {
    const file = fileWith(text);
    const server = await serve([], { files: [file] });
    expect(await outcomes(file, server.url, 3)).toEqual(ALL_PASSED);
    expect(await outcomes(file, (await server.restart('yaml')).url)).toEqual(ALL_PASSED);
  },
);

test('scenario states, and not the order of calls, choose the example', async () => {
  const server = await serve([], { files: [fileWith(SCENARIO)] });
  const statuses = [];
  for (const method of ['GET', 'GET', 'POST', 'GET', 'GET', 'DELETE', 'GET'])
    statuses.push((await server.call('/thing', { method })).status);
  expect(statuses).toEqual([404, 404, 201, 200, 200, 200, 404]);
});

test('what varies in a request is echoed, an exact path beats a pattern, and no variable is served', async () => {
  const file = fileWith(`version: 1
values: { mail: 'user{{ run }}@example.test' }
contracts:
  - name: any
    request: { path: '/users/{{ run }}', query: { mail: '{{ mail }}' } }
    response: { body: { id: '{{ run }}', mail: '{{ mail }}', braces: "{{ '{{' }}", path: '{{ env.PATH }}' } }
  - { name: nobody, request: { path: /users/0 }, response: { statusCode: 404 } }
  - name: soap
    request: { path: /ws, soap: true, body: '<Get><id>{{ fake.uuid }}</id></Get>' }
    response: { body: '<Got id="{{ fake.uuid }}"/>' }
  - { name: hidden, request: { path: /hidden }, mock: false }
  - { name: wide, request: { path: /items/1 }, response: { body: item }, mock: { path: /items/:id } }`);
  const server = await serve([], { files: [file] });
  expect((await server.call('/users/42?mail=user42@example.test')).json).toEqual({
    id: 42,
    mail: 'user42@example.test',
    braces: '{{',
    path: 'example',
  });
  expect(await server.call('/users/0')).toMatchObject({ status: 404, text: '' });
  const body =
    '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><Get><id>a&amp;b</id></Get></Body></Envelope>';
  expect((await server.call('/ws', { body })).text).toContain('<Got id="a&amp;b"/>');
  expect((await server.call('/hidden')).status).toBe(404);
  expect((await server.call('/items/9')).text).toBe('item');
});

test('a value is echoed whole whatever its form, and a request without it gets the sample', async () => {
  const body = { text: 'note {{ run }}', n: '{{ run }}' };
  const contracts = [{ name: 'a', request: { path: '/', body }, response: { body } }];
  const server = await serve(await contractMocks(contracts));
  expect((await server.call('/', { json: { text: 'milk', n: 5 } })).json).toEqual({ text: 'milk', n: 5 });
  expect((await server.call('/', { json: {} })).json).toEqual({ text: 'note 1', n: 1 });
});

test("a body file's name gives its type, and a SOAP example must be well-formed", async () => {
  const root = folderWith({ 'a.png': Buffer.from([0, 255]) });
  const image = { name: 'a', request: { path: '/' }, response: { bodyFile: 'a.png' } };
  const server = await serve(await contractMocks([image], { root }));
  expect(await server.call('/')).toMatchObject({
    headers: { 'content-type': 'image/png' },
    bytes: Buffer.from([0, 255]),
  });
  const broken = { name: 'a', request: { path: '/', soap: true, body: '<A/>' }, response: { body: '<B>' } };
  await expect(contractMocks([broken])).rejects.toThrow(
    'contracts[0].response.body: the example is not well-formed',
  );
});

test("chaos is set for the file or for one contract, and a fault in it has the contract's line", async () => {
  const text = `version: 1
mock: { chaos: { kind: error, statusCode: 503 } }
contracts:
  - { name: a, request: { path: /a } }
  - { name: b, request: { path: /b }, mock: { chaos: reset } }`;
  const server = await serve([], { files: [fileWith(text)] });
  expect((await server.call('/a')).status).toBe(503);
  await expect(server.call('/b')).rejects.toThrow(/ECONNRESET|hang up/);
  await expect(serve([], { files: [fileWith(text.replace('reset', 'rest'))] })).rejects.toThrow(
    /c\.yaml:5:.*chaos/,
  );
});

test('a contract file sent to the control endpoint cannot name a file outside the root', async () => {
  const outside = join(folderWith({ 'a.txt': 'private' }), 'a.txt');
  const server = await serve([], { root: folderWith() });
  const contracts = [{ name: 'a', request: { path: '/' }, response: { bodyFile: outside } }];
  const reply = await server.control('/api/configuration', { json: { version: 1, contracts } });
  expect(reply.json.detail).toContain('outside the root folder');
});

test("the library's contracts are mocks too", async () => {
  const contracts = [
    {
      name: 'a',
      request: { path: '/a' },
      response: { body: { id: 7 } },
      capture: { id: (res) => res.json.id },
    },
    { name: 'b', request: ({ values }) => ({ path: `/b/${values.id}` }), response: { body: '{{ who }}' } },
  ];
  const values = { who: 'ada' };
  const server = await startServer({ mocks: await contractMocks(contracts, { values }) });
  onTestFinished(server.close);
  expect((await send(`${server.url}/b/7`)).text).toBe('ada');
  expect(await testContracts(contracts, { target: server.url, values })).toHaveLength(2);
});

const FORMATS = [
  ['native', NOTES_CONTRACTS],
  ['native', SCENARIO],
  ['mmock', NOTES_CONTRACTS],
  ['mmock', SCENARIO],
];

test.each(FORMATS)('the journey passes against a folder of %s mocks (%#)', async (format, text) => {
  const file = fileWith(text);
  const folder = join(folderWith(), 'out');
  expect(await runCli(['export', file, '--to', folder, '--format', format])).toMatchObject({
    code: 0,
    stderr: '',
  });
  const server = await serve([], { files: [folder] });
  expect(await outcomes(file, server.url, format === 'mmock' && text === NOTES_CONTRACTS ? 1 : 2)).toEqual(
    ALL_PASSED,
  );
});

test.each(FORMATS)(
  'the journey passes against a server that was sent %s mocks twice (%#)',
  async (format, text) => {
    const file = fileWith(text);
    const asMmock = { compat: 'mmock', compatSettings: { consolePort: '0', configPath: folderWith() } };
    const server = await startServer(format === 'mmock' ? asMmock : { token: 'secret' });
    onTestFinished(server.close);
    const args = [
      'export',
      file,
      '--to',
      server.adminUrl ?? server.controlUrl,
      '--format',
      format,
      '--token',
      'secret',
    ];
    expect(await runCli(args)).toMatchObject({ code: 0, stderr: '' });
    expect(await runCli(args)).toMatchObject({ code: 0, stderr: '' });
    expect(await outcomes(file, server.url, 1)).toEqual(ALL_PASSED);
  },
);

test('an export replaces a changed file only when told to, and says when no server is there', async () => {
  const to = folderWith();
  const args = ['export', fileWith(SCENARIO), '--format', 'mmock', '--chaos', '--to'];
  await runCli([...args, to]);
  expect(readdirSync(to)).toContain('delete.json');
  writeFileSync(join(to, 'read.json'), 'edited');
  expect(await runCli([...args, to])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--overwrite'),
  });
  expect(readFileSync(join(to, 'read.json'), 'utf8')).toBe('edited');
  await runCli([...args, to, '--overwrite']);
  expect(JSON.parse(readFileSync(join(to, 'read.json'), 'utf8')).control).toMatchObject({
    crazy: true,
    scenario: { name: 't', requiredState: ['made'] },
  });
  expect((await runCli([...args, await closedPort()])).stderr).toContain('cannot reach the mock server');
});
