import { describe, expect, test } from 'vitest';
import { serveCli } from '../../support/cli.js';
import { folderWith, send, serve } from '../../support/server.js';
import { WAYS_FOR_FILE, convertFile, serveFile } from '../stand-in.js';

const FILE = `
- when: { method: ' Post ', url: Orders/New/, body: '{ "Item": "green tea" }' }
  then: { status: 201, headers: { X-Step: [1, 2] }, body: '{"id":7}', delay: 1 }
- when: { method: get, url: /menu, headers: { Accept: [text, html], X-Free: [] } }
  then: { status: 200, body: both }
- when: { method: get, url: /menu, headers: { Accept: text } }
  then: { status: 200, body: one }
- when: { method: get, url: '/a:b/*' }
  then: { status: 204 }
- when: { method: get, url: / }
  then: { status: 200, body: '<html>home</html>' }
`;

describe.each(WAYS_FOR_FILE)('%s', (_, start) => {
  test('ignores case, outer slashes, the query and white space', async () => {
    const { call } = await start(FILE, { name: 'whenthen.yml' });
    const reply = await call('/orders/NEW?x=1', { body: '{"item":\t"GreenTea"}\n' });
    expect(reply).toMatchObject({ status: 201, text: '{"id":7}' });
    expect(reply.headers).toMatchObject({ 'x-step': '1, 2', 'content-type': 'text/plain; charset=utf-8' });
    expect((await call('/orders/new/', { body: '{"item":"tea"}' })).status).toBe(404);
    expect((await call('/a:b/*')).status).toBe(204);
    expect((await call('/a:b/c')).status).toBe(404);
    expect((await call('/')).headers['content-type']).toBe('text/html; charset=utf-8');
  });

  test('needs each listed header value whole, and without a body only a blank one', async () => {
    const { call } = await start(FILE, { name: 'whenthen.yml' });
    const menu = async (accept, more) =>
      (await call('/menu', { method: 'GET', headers: accept && { accept }, ...more })).text;
    expect(await menu(['HTML', 'other', 'text;'])).toBe('both');
    expect(await menu('text')).toBe('one');
    expect(await menu('text', { body: ' \n' })).toBe('one');
    for (const refused of [menu('text;encoding=UTF-8'), menu(), menu('text', { body: 'x' })])
      expect(await refused).toContain('No mock');
  });
});

test('a body in chunks passes a condition on its length', async () => {
  const when = { method: 'post', url: '/', headers: { 'Content-Length': 3 }, body: 'a b' };
  const { call } = await serveFile([{ when, then: { status: 200 } }]);
  expect((await call('/', { body: 'ab', headers: { 'transfer-encoding': 'chunked' } })).status).toBe(200);
  expect((await call('/', { body: 'ab' })).status).toBe(404);
});

test('names what is missing or unknown, and passes over an empty entry', async () => {
  const broken = await convertFile([{ when: { url: '/a' }, then: {} }]);
  expect(broken.code).toBe(1);
  expect(broken.stderr).toMatch(
    /mocks\.json:3:\d+: \[0\]\.when\.method: is missing[^]*\[0\]\.then\.status: is missing/,
  );
  const odd = await convertFile([
    { when: { method: 'get', url: '/a', bdy: 'x' }, then: { status: 200 } },
    {},
  ]);
  expect(odd.code).toBe(0);
  expect(odd.stderr).toMatch(/bdy: unknown key.*did you mean "body"[^]*\[1\]: is empty/);
});

test('takes entries over its admin route, as its client spells them', async () => {
  const server = await serve([], { compat: 'whenthengo' });
  const post = (json) => server.call('/whenthengo/whenthen', { json });
  const entry = (Url) => ({
    When: { Method: 'GET', Url, Headers: null, Body: '' },
    Then: { Status: 202, Delay: 0 },
  });
  expect(await server.call('/whenthengo/up')).toMatchObject({ status: 200, text: '' });
  expect(await server.call('/a')).toMatchObject({ status: 404, text: '<nil>' });
  expect(await post([entry('/a')])).toMatchObject({ status: 201, text: '' });
  expect((await post(entry('/b'))).status).toBe(201);
  expect(await post([entry('/c'), {}, entry('/d')])).toMatchObject({
    status: 400,
    text: 'invalid json payload',
  });
  expect(await server.call('/whenthengo/whenthen', { body: '[{' })).toMatchObject({ status: 500, text: '' });
  const statuses = await Promise.all(
    ['/a', '/b', '/c', '/d'].map(async (path) => (await server.call(path)).status),
  );
  expect(statuses).toEqual([202, 202, 202, 404]);
});

test('loads whenthen.json from the working folder, on the port in PORT', async () => {
  const cwd = folderWith({ 'whenthen.json': FILE });
  const cli = await serveCli(['--compat', 'whenthengo'], { cwd, env: { PORT: ':0', MOCKWRIGHT_PORT: '' } });
  expect((await send(`${cli.url}/`)).text).toBe('<html>home</html>');
});
