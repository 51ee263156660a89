import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeLongJson } from '../../src/config/offload/common-tasks.js';
import { TextProcess } from '../../src/config/offload/text-process.js';
import { fromParts, toParts } from '../../src/config/offload/value-parts.js';
import { stringifyJson } from '../../src/json/json.js';
import { parseJson } from '../../src/json/parse-json.js';
import { RecordedCalls } from '../../src/recording/recorded-calls.js';
import { configuredServer } from '../config/configured-server.js';
import { folderWith } from '../support/folder.js';
import { send, serve } from '../support/server.js';

const BYSTANDER = { name: 'bystander', path: '/bystander', body: 'here' };
const range = (count) => Array.from({ length: count }, (_, n) => n);
const item = (n) => ({ name: `m${n}`, path: `/m${n}`, headers: { 'x-a': 'b' }, body: `item ${n}` });
const yamlOf = (count) =>
  `x-shared: &shared { x-a: b }\nmocks:\n${range(count)
    .map((n) => `  - name: m${n}\n    path: /m${n}\n    headers: *shared\n`)
    .join('')}`;
const prices = `{"lines":[${'{"price":10.50},'.repeat(9000)}null]}`;

/** Makes a call once `method` has been entered, and gives the long request's reply, which must come later. */
async function whileAnswering(server, owner, method, request) {
  const original = owner[method];
  let isOver = false;
  const bystanders = [];
  const spy = vi.spyOn(owner, method).mockImplementation(function (...given) {
    bystanders[0] ??= server.call('/bystander').then(({ text }) => ({ text, isOver }));
    return original.apply(this, given);
  });
  const reply = await request().finally(() => spy.mockRestore());
  isOver = true;
  expect(await Promise.all(bystanders)).toEqual([{ text: 'here', isOver: false }]);
  return reply;
}

test.each([
  ['YAML', 'POST', '/api/configuration', yamlOf(400), 201, '"m399"'],
  ['JSON mocks', 'POST', '/api/mocks', JSON.stringify(range(2000).map(item)), 201, '"m1999"'],
  ['state', 'PUT', '/api/state/8080', prices, 200, '"price": 10.50'],
  ['a merge patch', 'PATCH', '/api/state/8080', prices, 200, '"price": 10.50'],
  ['broken JSON', 'POST', '/api/verify', `${prices}\n\n]`, 400, 'line 3'],
  ['XML', 'POST', '/serverControl', `<addMock>${'<a/>'.repeat(9000)}</addMock>`, 400, 'a is given twice'],
])('other calls go on while long %s is read', async (_, method, path, body, status, text) => {
  const server = await serve(BYSTANDER);
  const request = () => server.control(path, { method, body });
  const reply = await whileAnswering(server, TextProcess.prototype, 'ask', request);
  expect(reply.text).toContain(text);
  expect(reply.status).toBe(status);
});

test('other calls go on during a dump, which starts an identical server', async () => {
  const large = { name: 'large', path: '/large', body: range(5000) };
  const server = await serve([BYSTANDER, ...range(200).map(item)]);
  // On this clock every mock takes long.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 20));
  onTestFinished(() => clock.mockRestore());
  for (const format of ['yaml', 'touk'])
    await whileAnswering(server, server.engine.mocks, 'list', () => server.dump(format));
  clock.mockRestore();
  await server.add(large);
  const before = await server.dump();
  expect(await (await server.restart('yaml')).dump()).toBe(before);
});

test('other calls go on while a long file is reloaded, and its faults have their lines', async () => {
  const fileOf = (count) => `${yamlOf(count)}  - ${JSON.stringify(BYSTANDER)}\n#${' '.repeat(count * 700)}\n`;
  const server = await configuredServer(folderWith({ 'a.yaml': fileOf(1) }), {
    files: ['a.yaml'],
    watch: true,
  });
  const call = (path) => send(`http://127.0.0.1:${server.port}${path}`);
  await whileAnswering({ call }, TextProcess.prototype, 'ask', () => server.edit('a.yaml', fileOf(100)));
  expect((await call('/m99')).headers['x-a']).toBe('b');
  await server.edit('a.yaml', `${fileOf(100)}  - status: often\n`);
  expect(server.logged.join()).toContain('a.yaml:305:5');
});

test('a recording is masked and written outside the main thread', async () => {
  const target = await serve({ path: '/login', body: { token: 'tok-1234567890' } });
  const server = await serve([], { root: folderWith() });
  const spies = ['add', 'list'].map((method) => vi.spyOn(RecordedCalls.prototype, method));
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const started = await server.control('/api/recordings', { json: { target: target.url, out: 'out.yaml' } });
  const { url, port, out } = started.json;
  await send(`${url}/login`);
  await server.control(`/api/recordings/${port}`, { method: 'DELETE' });
  expect(readFileSync(out, 'utf8')).toContain('token: __masked_1__');
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test('faults and warnings in a long text have their lines', async () => {
  const server = await serve();
  const post = (path, mock) => server.control(path, { body: `${yamlOf(500)}  - name: last\n    ${mock}\n` });
  for (const path of ['/api/configuration', '/api/mocks']) {
    const { json } = await post(path, 'status: often');
    expect(json.errors).toMatchObject([{ line: 1504, column: 5, mock: 'last' }]);
    expect(json.detail).toContain('line 1504');
  }
  expect((await post('/api/configuration', 'path: /{id}')).json.warnings).toMatchObject([{ line: 1504 }]);
});

test('a large value keeps its digits, keys and layout when it is handled in parts', async () => {
  const text = `{"__proto__":${prices},"":[[${prices}],"${'é\\n'.repeat(100_000)}",{}],"n":1e400}`;
  const value = parseJson(text);
  expect(toParts(value).length).toBeGreaterThan(10);
  expect(stringifyJson(await fromParts(toParts(value)))).toBe(text);
  expect(await writeLongJson(value)).toBe(stringifyJson(value, 2));
});
