import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { serveCli } from '../../support/cli.js';
import { folderWith, send, serve } from '../../support/server.js';
import { WAYS_FOR_FILE, convertFile, foreignFile, serveFile } from '../stand-in.js';

const FILE = String.raw`
- { method: get, path: /search, request: 'q=green tea&limit=10', mock: exact }
- { method: GET, path: '^/users/\d+$', status: 202, headers: { Content-Type: application/json }, mock: '{"a":1}' }
- { path: /any, request: 'id=\d+', mock: any }
- { method: POST, path: /filled, request: '.*', mock: '{{ as written }}' }
- { path: '/a+b', mock: '@reply.txt' }
`;
const PLACE = { name: 'expectations.yaml', beside: { 'reply.txt': 'from {{ a }} file' } };

describe.each(WAYS_FOR_FILE)('%s', (_, start) => {
  test('matches the path, and the sorted query or the body', async () => {
    const { call } = await start(FILE, PLACE);
    expect((await call('/v1/search2?limit=10&q=green%20tea')).text).toBe('exact');
    expect((await call('/search?limit=10&q=green+tea&more=1')).status).toBe(404);
    expect(await call('/users/15')).toMatchObject({
      status: 202,
      headers: { 'content-type': 'application/json' },
    });
    expect((await call('/users/15/x')).status).toBe(404);
    expect((await call('/any?z=1&id=4')).text).toBe('any');
    expect((await call('/any', { method: 'PUT', body: 'id=4' })).text).toBe('any');
    expect((await call('/any?id=4', { body: 'other' })).status).toBe(404);
    expect((await call('/filled', { body: '' })).status).toBe(404);
  });

  test('without headers, answers in the type that was asked for and leaves the body alone', async () => {
    const { call } = await start(FILE, PLACE);
    const headers = { accept: 'text/csv' };
    const typed = (text) => ({ text, headers: { 'content-type': 'text/csv' } });
    expect(await call('/any?id=1', { headers })).toMatchObject(typed('any'));
    expect(await call('/filled', { headers, body: 'x' })).toMatchObject(typed('{{ as written }}'));
    expect(await call('/a+b', { headers })).toMatchObject(typed('from {{ a }} file'));
    expect((await call('/any?id=1')).headers['content-type']).toBe('text/plain; charset=utf-8');
  });
});

test('refuses a bad pattern, naming its line', async () => {
  const { code, stderr } = await convertFile([{ path: '/a(', status: 200 }]);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/mocks\.json:3:\d+: \[0\]\.path: is not a valid regular/),
  ]);
});

test('adds, counts, updates, lists and deletes', async () => {
  const first = await serveFile([{ path: '/from-file' }], { compat: 'andboson' });
  const created = await first.call('/api/expectation', { json: { method: 'GET', path: '/a', mock: 'one' } });
  expect(created.status).toBe(201);
  const { id } = created.json;
  const url = `/api/expectation/${id}`;
  expect((await first.call(url)).json).toEqual({ matched: false, matched_count: 0 });
  await first.call('/a');
  expect(
    (await first.call(url, { method: 'PUT', json: { path: '/a', status: 201, mock: 'two' } })).json,
  ).toEqual({ id });
  expect(await first.call('/a')).toMatchObject({ status: 201, text: 'two' });
  expect((await first.call(url)).json).toEqual({ matched: true, matched_count: 2 });
  const listed = (await first.call('/api/expectations')).json;
  expect(listed).toEqual([
    {
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      path: '/from-file',
      status: 0,
      headers: null,
      mock: '',
      matched_count: 0,
    },
    { id, path: '/a', status: 201, headers: null, mock: 'two', matched_count: 2 },
  ]);

  const server = await first.restart();
  expect((await server.call('/api/expectations')).json).toEqual(
    listed.map((each) => ({ ...each, matched_count: 0 })),
  );
  expect((await server.call(url, { method: 'DELETE' })).status).toBe(204);
  expect(await server.call('/a')).toMatchObject({ status: 404, text: '' });
  for (const method of ['GET', 'DELETE'])
    expect(await server.call(url, { method })).toMatchObject({
      status: 404,
      text: 'Expectation not found\n',
    });
  expect(await server.call(url, { method: 'PUT', json: {} })).toMatchObject({
    status: 500,
    text: 'Failed to update expectation: expectation not found\n',
  });
});

test('words its refusals as the original does, and keeps files inside the root', async () => {
  const folder = folderWith({ 'root/in.txt': 'inside', 'out.txt': 'outside' });
  const { call } = await serve([], { compat: 'andboson', root: join(folder, 'root') });
  const add = (json) => call('/api/expectation', { json });
  expect(await call('/api/expectation', { body: '{no' })).toMatchObject({
    status: 400,
    text: 'Invalid request body\n',
  });
  expect(await add({ path: '(' })).toMatchObject({
    status: 500,
    text: expect.stringMatching(/^Failed to add expectation: path/),
  });
  expect((await add({ mock: '@../out.txt' })).text).toContain('outside the root folder');
  await add({ mock: '@in.txt' });
  expect((await call('/?a')).text).toBe('inside');
  expect((await call('/api/expectations', { method: 'PATCH' })).text).toBe('inside');
});

test('sends its pages to the dashboard', async () => {
  const server = await serve([], { compat: 'andboson' });
  for (const page of ['/', '/expectations-ui'])
    expect(await server.call(page)).toMatchObject({
      status: 302,
      headers: { location: `${server.controlUrl}/` },
    });
});

test('takes its variables, with the inline list after the file', async () => {
  const { file } = foreignFile([{ path: '/a', mock: 'file' }]);
  const env = {
    MOCKWRIGHT_PORT: '',
    SERVER_ADDR_HTTP: '127.0.0.1:0',
    EXPECTATIONS_FILE: file,
    EXPECTATIONS_CONFIG_JSON: '[{"mock":"inline"}]',
  };
  const cli = await serveCli(['--compat', 'andboson'], { env });
  expect((await send(`${cli.url}/a`)).text).toBe('file');
  expect((await send(`${cli.url}/b`)).text).toBe('inline');
});
